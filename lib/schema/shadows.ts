import { MorphSchemaError } from '../issues/errors';
import { contentsOf, isCollection, isStructure } from '../sandbox/collections';
import {
  type Class,
  classOf,
  descriptorOf,
  type Dictionary,
  isDate,
  isObject,
  isPlainObject,
  lineageOf,
  putProperty,
  toList,
} from '../values/objects';
import { sameStructure } from '../values/structure';
import { type Field, instantiate, isRelation, type Schema } from './model';
import type { OrmAdapter } from './orm-adapter';
import {
  askOriginal,
  copyState,
  introduce,
  needsConstructor,
  newSandbox,
  storedValues,
  valuesBehindSetters,
} from './preview';
import { accessTo, peekField, relatedSchema, unwrapProperty } from './relations';
import { schemaOfInstance } from './schema-of';
import { bypassPlainSetters, classSetterOf } from './setters';

// A shadow is a copy of an entity in a sandbox, whose references lead to other shadows. Setters run on it as they
// would on the entity, and what they leave there is then shown to the rules.

type Key = string | symbol;

/** An object as the setters have left it. */
export interface ChangedObject {
  readonly schema: Schema;
  /** The values of its stored fields, in which a child is the real one. */
  readonly values: Dictionary;
  /** Its preview. Each call undoes what was done to the one before. */
  preview(): Dictionary;
}

interface Shadow {
  readonly object: Dictionary;
  readonly schema: Schema;
  /** The original's properties, each with the getter that copies it when it is first read. */
  readonly state: Map<Key, { readonly value: unknown; readonly copier?: () => unknown }>;
  /** What each field behind a setter should show, given what its getter says in the end. */
  readonly shown: Map<string, (held: unknown) => unknown>;
}

export class Shadows {
  private readonly sandbox = newSandbox((original) => this.make(original));
  private readonly made = new Map<Dictionary, Shadow>();
  /** A child that is a plain object has the schema of its relation. */
  private readonly plainChildren = new Map<unknown, Schema>();
  private readonly guarded = new Set<Dictionary>();

  /** Of the objects that only a constructor can copy, the `chosen` get a shadow and the others a guard. */
  constructor(
    private readonly chosen: ReadonlySet<Dictionary>,
    private readonly orm: OrmAdapter | undefined,
  ) {}

  /** Makes the chosen shadows, before any assignment. */
  start(): void {
    for (const original of this.chosen) this.sandbox.guard(original);
    const constructed = [...this.made].filter(([original, { schema }]) => needsConstructor(original, schema));
    if (constructed.length > 0) this.restorePrivateState(constructed);
  }

  /** The objects for which a guard was not enough, and which should be chosen in another attempt. */
  get missing(): Dictionary[] {
    return [...this.guarded].filter((original) => this.sandbox.hasUsed(original));
  }

  /** Whether a call was held back, such as a listener's. */
  get hasBlocked(): boolean {
    return this.sandbox.calls.blocked > 0;
  }

  assign(original: Dictionary, field: Field, value: unknown): void {
    const { sandbox, orm } = this;
    const { property } = field;
    const object = sandbox.guard(original) as Dictionary;
    const shadow = this.made.get(original);
    if (!shadow) return;
    this.introduce(shadow.schema, { [property]: value });
    const given = sandbox.copy(value);
    const access = isRelation(field) ? accessTo(field, shadow.schema, orm) : undefined;
    // The ORM's own methods tell each new child its parent.
    if (access?.isInWrapper(original)) return access.write(object, given);
    const wrapped = access ? access.wrap(original, given, object) : given;
    if (wrapped !== given) return putProperty(object, property, wrapped);
    const blockedCalls = sandbox.calls.blocked;
    object[property] = given;
    if (!descriptorOf(object, property)?.set) return;
    // The getter may read from an object that the sandbox kept the setter from changing.
    const wasBlocked = sandbox.calls.blocked > blockedCalls;
    shadow.shown.set(property, (held) => (wasBlocked ? value : (held ?? value)));
  }

  /** Ends the sandbox, and gives the objects that were changed or that a setter went through to another. */
  finish(): Map<object, ChangedObject> {
    const { sandbox, orm } = this;
    for (const { object, shown } of this.made.values())
      for (const [property, value] of [...shown].map(([key, show]) => [key, show(object[key])] as const))
        putProperty(object, property, value, false);
    sandbox.keepWrittenValues();
    const changed = [...this.made].filter(([original, shadow]) => this.settle(original, shadow));
    sandbox.open();
    return new Map(
      changed.map(([original, { object, schema }]) => {
        const properties = Object.getOwnPropertyDescriptors(object);
        const preview = (): Dictionary => Object.defineProperties(object, properties);
        return [original, { schema, values: storedValues(schema, object, orm), preview }];
      }),
    );
  }

  private make(original: Dictionary): Dictionary | undefined {
    const schema = schemaOfInstance(original) ?? this.plainChildren.get(original);
    if (!schema || schema.options.construct) return undefined;
    const object = this.blankFor(original, schema);
    if (!object) return undefined;
    const shadow: Shadow = { object, schema, state: new Map(), shown: new Map() };
    this.made.set(original, shadow);
    for (const ancestor of lineageOf(schema.target)) this.sandbox.calls.expect(ancestor);
    this.copyState(original, shadow);
    bypassPlainSetters(object, schema);
    return object;
  }

  private blankFor(original: Dictionary, schema: Schema): Dictionary | undefined {
    if (!needsConstructor(original, schema))
      return Object.create(Object.getPrototypeOf(original) as object | null) as Dictionary;
    if (!this.chosen.has(original)) return void this.guarded.add(original);
    try {
      return instantiate(classOf(original) as Class);
    } catch (error) {
      // The constructor needs arguments.
      if (error instanceof MorphSchemaError) return undefined;
      throw error;
    }
  }

  private introduce(schema: Schema, values: Dictionary): void {
    introduce(this.sandbox, schema, values);
    for (const field of schema.fields.filter(isRelation))
      for (const child of toList(values[field.property]))
        if (isPlainObject(child)) this.plainChildren.set(child, relatedSchema(field));
  }

  /** An object is copied only when it is read, since a graph is large and a setter looks at little of it. */
  private copyState(original: Dictionary, { object, schema, state }: Shadow): void {
    let isIntroduced = false;
    copyState(original, object, schema, (key, value, enumerable) => {
      const set = (next: unknown): void => putProperty(object, key, next, enumerable);
      const copier = (): unknown => {
        if (!isIntroduced) this.introduce(schema, storedValues(schema, original, this.orm));
        isIntroduced = true;
        const members = this.unwrapped(original, key);
        const copy = this.sandbox.copy(members, key);
        const held = members === value ? copy : this.wrapped(original, key, copy, object);
        set(held);
        return held;
      };
      const isCopied = isObject(value) || typeof value === 'function';
      state.set(key, { value, copier });
      if (!isCopied) set(value);
      else if (!Reflect.defineProperty(object, key, { get: copier, set, enumerable, configurable: true }))
        copier();
    });
  }

  /** Only setters can fill private state. What else they do on the way has been done to the real objects long ago. */
  private restorePrivateState(constructed: readonly (readonly [Dictionary, Shadow])[]): void {
    const { sandbox, orm } = this;
    for (const [original, { object, schema, shown }] of constructed) {
      const kept = valuesBehindSetters(original, schema, orm);
      this.introduce(schema, Object.fromEntries(kept));
      for (const [property, value] of kept) object[property] = sandbox.copy(value);
      for (const [property, value] of kept) {
        // A setter that changes its value has now changed it twice.
        const restored = object[property];
        shown.set(property, (held) => (isObject(held) || !Object.is(held, restored) ? held : value));
      }
    }
    for (const [original, shadow] of [...this.made])
      if (this.chosen.has(original)) this.adoptAgain(original, shadow);
    sandbox.forgetWrites();
    for (const [original, shadow] of this.made) this.copyState(original, shadow);
    for (const [original, { object, schema }] of constructed)
      askOriginal(object, original, schema, orm, sandbox.copy);
  }

  /** A parent's setter may have given its children a private reference to it, which no field of theirs shows. */
  private adoptAgain(original: Dictionary, { object, schema }: Shadow): void {
    if (needsConstructor(original, schema)) return;
    const hasPrivateState = (child: unknown): boolean => {
      const shadow = this.made.get(child as Dictionary);
      return shadow !== undefined && needsConstructor(child as object, shadow.schema);
    };
    for (const field of schema.fields.filter(isRelation)) {
      const children =
        classSetterOf(original, field.property) && peekField(original, field, schema, this.orm);
      if (toList(children).some(hasPrivateState)) object[field.property] = this.sandbox.copy(children);
    }
  }

  /** What a property holds, out of the ORM's wrapper if it is loaded and a copy can be given one like it. */
  private unwrapped(owner: Dictionary, key: Key): unknown {
    const held: unknown = Reflect.get(owner, key);
    const mayBeWrapper = this.orm?.wrap && typeof key === 'string' && !Array.isArray(held);
    return (mayBeWrapper ? unwrapProperty(owner, key, this.orm) : undefined) ?? held;
  }

  private wrapped(owner: object, key: Key, members: unknown, copy: object): unknown {
    const relation = { owner, property: key as string, many: Array.isArray(members), hasKey: undefined };
    return this.orm?.wrap?.(relation, members, copy);
  }

  /** The value with the real objects in it, as far as a relation's children go. */
  private realOf(value: unknown): unknown {
    const released = this.sandbox.release(value);
    return Array.isArray(released)
      ? released.map((member) => this.originalOf(member))
      : this.originalOf(released);
  }

  private originalOf(value: unknown): unknown {
    const source = this.sandbox.sourceOf(value) as Dictionary;
    return this.made.has(source) ? source : value;
  }

  private isCopyOf(original: unknown, copy: unknown, seen = new Set<unknown>()): boolean {
    if (Object.is(original, this.originalOf(copy)) || seen.has(copy)) return true;
    if (isDate(original)) return sameStructure(original, copy);
    if (!isStructure(original) || !isStructure(copy) || this.plainChildren.has(original)) return false;
    seen.add(copy);
    const [before, after] = [original, copy].map((holder) =>
      isCollection(holder) ? contentsOf(holder) : Object.entries(holder).flat(),
    );
    return (
      before.length === after.length && before.every((member, at) => this.isCopyOf(member, after[at], seen))
    );
  }

  /** Gives a shadow the original's own values where it has no others, and says whether the rules need to see it. */
  private settle(original: Dictionary, { object, state }: Shadow): boolean {
    let isNeeded = this.chosen.has(original) || [...state.keys()].some((key) => !Object.hasOwn(object, key));
    // A blocked call gives `undefined`, and the update must not be blamed for what a setter made of that.
    const mayBeUnknown = this.sandbox.calls.blockedQueries > 0;
    for (const key of Reflect.ownKeys(object)) {
      const { get, value, enumerable } = Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
      const before = state.get(key);
      const put = (next: unknown): void => putProperty(object, key, next, enumerable);
      if (get) {
        if (get === before?.copier) put(before.value);
        // An ORM keeps a new reference behind an accessor of its own.
        else isNeeded ||= enumerable === true;
        continue;
      }
      const held = this.sandbox.sourceOf(value) ? value : this.unwrapped(object, key);
      const real = this.realOf(held);
      const isUnknown = mayBeUnknown && (real === undefined || Number.isNaN(real));
      const isSame =
        before && (isUnknown || real === before.value || this.isCopyOf(this.unwrapped(original, key), real));
      if (isSame) put(before.value);
      else put(held === value ? real : this.wrapped(original, key, real, object));
      const leadsOn = toList(held).some((member) => this.originalOf(member) !== member);
      isNeeded ||= leadsOn || (!isSame && (before !== undefined || enumerable === true));
    }
    return isNeeded;
  }
}
