import { throwSchemaError } from '../issues/schema-errors';
import type { Sandbox } from '../sandbox/sandbox';
import {
  changesItsInstance,
  hasPrivateState,
  sharePrivateState,
  usesPrivateState,
} from '../sandbox/source-text';
import { sameValue } from '../schema/equality';
import { type Field, instantiate, isRelation, type Schema } from '../schema/model';
import type { OrmAdapter } from '../schema/orm-adapter';
import { constructed, introduce, isBoundFunction, newSandbox, storedValues } from '../schema/preview';
import { accessTo, peekField, unwrapProperty } from '../schema/relations';
import { schemaOfInstance } from '../schema/schema-of';
import {
  classOf,
  descriptorOf,
  type Dictionary,
  enumerableKeys,
  hasOwnSetters,
  isObject,
  isPlainObject,
  isThenable,
  putProperty,
  toList,
} from '../values/objects';
import { sameMembers } from '../values/structure';
import { valuesOf } from './children';
import type { Draft, Entry } from './draft';
import type { Instances, Making } from './instances';

export function refuseCopy(place: string, reason: string): never {
  return throwSchemaError(
    `${place}: ${reason}, so no faithful copy can be made. Use Morph.update, or for an entity the "orm" option.`,
  );
}

function refuseField({ owner, property }: Field): never {
  return refuseCopy(
    `${owner.name}.${property}`,
    'its setter changes the value or writes into a shared instance',
  );
}

/** The schema that an object is updated by, and that of its own class. */
function schemasOf({ reader }: Draft, original: object): [Schema, Schema] {
  return [reader.plan.schema, schemaOfInstance(original) ?? reader.plan.schema];
}

/** The fields that an object's class keeps behind a setter, whichever class declares them. */
export function fieldsBehindSetters(draft: Draft, original: object): Field[] {
  const isBehindSetter = ({ property }: Field): unknown =>
    !Object.hasOwn(original, property) && descriptorOf(original, property)?.set;
  const [declared, own] = schemasOf(draft, original).map(({ fields }) => fields.filter(isBehindSetter));
  return [...own, ...declared.filter(({ property }) => !own.some((field) => field.property === property))];
}

/** Private state reaches a copy only through a field that can be both read and set. */
function refuseLostState(draft: Draft, original: Dictionary, changes: Dictionary): void {
  const [, schema] = schemasOf(draft, original);
  if (!(original instanceof schema.target) || !hasPrivateState(schema.target)) return;
  let blank: Dictionary | undefined;
  const isLost = ({ property, type }: Field): boolean => {
    const { get, set } = descriptorOf(original, property) ?? {};
    if (!get) return set !== undefined && usesPrivateState(set) && !Object.hasOwn(changes, property);
    if (set || !usesPrivateState(get) || changesItsInstance(get)) return false;
    if (Object.keys(changes).some((changed) => sharePrivateState(get, descriptorOf(original, changed)?.set)))
      return false;
    blank ??= constructed(original, schema, {}, draft.reader.plan.orm);
    return !sameValue(type, blank[property], original[property]);
  };
  const lost = schema.fields.find(isLost);
  if (lost)
    refuseCopy(`${schema.name}.${lost.property}`, 'it is kept in private state that no setter can be given');
}

/** The making of one real copy: by its constructor, with the original's state and then the changes. */
class Copier {
  readonly copy: Dictionary;
  private readonly schema: Schema;
  private readonly ownSchema: Schema;
  private readonly orm: OrmAdapter | undefined;
  private readonly behindSetters: readonly Field[];
  /** A constructor may return a proxy, whose trap would write an assignment into state that the two now share. */
  private sharesState = false;
  /** What a value passes on its way into the copy. */
  private readonly take: (value: unknown, key?: string | symbol) => unknown;

  constructor(
    draft: Draft,
    private readonly original: Dictionary,
    private readonly changes: Dictionary,
    private readonly copies: Copies,
  ) {
    [this.schema, this.ownSchema] = schemasOf(draft, original);
    this.orm = draft.reader.plan.orm;
    const target = isPlainObject(original) ? this.schema.plain && this.schema.target : classOf(original);
    this.copy = target ? instantiate(target) : {};
    copies.sandbox?.adopt(this.copy);
    this.behindSetters = fieldsBehindSetters(draft, original);
    const hasSetters = this.behindSetters.length > 0 || hasOwnSetters(this.copy);
    this.take = hasSetters ? this.detacher() : (copies.sandbox?.guard ?? ((value): unknown => value));
  }

  fill(): Dictionary {
    const { original, copy, changes, ownSchema } = this;
    for (const key of enumerableKeys(copy))
      if (!Object.hasOwn(original, key)) Reflect.deleteProperty(copy, key);
    for (const key of enumerableKeys(original))
      if (!isBoundFunction(original, key, ownSchema) || !isBoundFunction(copy, key, ownSchema))
        this.put(key, Reflect.get(original, key));
    const done = new Set(
      this.schema.fields.filter((field) => this.giveWrapper(field)).map(({ property }) => property),
    );
    for (const field of this.behindSetters) {
      if (!done.has(field.property)) this.set(field);
      done.add(field.property);
    }
    for (const [property, value] of Object.entries(changes))
      if (!done.has(property)) this.put(property, value);
    return copy;
  }

  /** A setter may write into a list or a plain object, which the two must not share then. */
  private detacher(): (value: unknown, key?: string | symbol) => unknown {
    const sandbox = this.copies.sandbox ?? newSandbox();
    // A sandbox that is open from the start only copies.
    if (!this.copies.sandbox) sandbox.open();
    for (const schema of [this.schema, this.ownSchema]) {
      introduce(sandbox, schema, storedValues(schema, this.original, this.orm));
      // A new value is the copy's own, and its setter may change it.
      introduce(sandbox, schema, this.changes, sandbox.exempt);
    }
    return sandbox.copy;
  }

  /** A library's setter on the copy itself is used for a value, but not for a child, which it would tell about the copy. */
  private put(key: string | symbol, value: unknown): void {
    const { copy } = this;
    const { set, writable } = Object.getOwnPropertyDescriptor(copy, key) ?? {};
    const field = set && this.ownSchema.fields.find(({ property }) => property === key);
    if ((writable && !this.sharesState) || (set && !(field && isRelation(field))))
      Reflect.set(copy, key, this.take(value, key));
    else putProperty(copy, key, this.take(value, key));
    this.sharesState ||= isObject(value) && !this.ownSchema.fields.some(({ property }) => property === key);
    if (field) this.copies.later(() => this.holdsGuard(field) && refuseField(field));
  }

  /** Gives the copy a wrapper of its own for a relation, if the ORM keeps it in one. */
  private giveWrapper(field: Field): boolean {
    const { original, copy, changes, orm } = this;
    if (!orm || !isRelation(field)) return false;
    const access = accessTo(field, this.schema, orm);
    const children = Object.hasOwn(changes, field.property) ? changes[field.property] : access.peek(original);
    const wrapper = children === undefined ? undefined : access.wrap(original, children, copy);
    if (wrapper === children) return false;
    // The accessor of a lazy relation keeps its rows where the ORM will look for them.
    this.copies.later(() =>
      isThenable(wrapper) ? access.write(copy, children) : putProperty(copy, field.property, wrapper),
    );
    return true;
  }

  private set(field: Field): void {
    const { copy, changes } = this;
    const { sandbox } = this.copies;
    const { property, type } = field;
    const changed = Object.hasOwn(changes, property);
    const value = changed ? changes[property] : peekField(this.original, field, this.schema, this.orm);
    if (!changed && ((value === undefined && isRelation(field)) || sameValue(type, this.read(field), value)))
      return;
    const commandsBefore = sandbox?.calls.blocked;
    const blockedBefore = sandbox?.calls.blockedQueries;
    copy[property] = this.take(value);
    if (sandbox?.calls.blockedQueries !== blockedBefore) refuseField(field);
    // Only a new value may be changed by its setter. One that the original holds has been through it already.
    // A command that was blocked may have been the one to store it.
    const wasBlocked = sandbox?.calls.blocked !== commandsBefore;
    const expected = changed && !wasBlocked ? this.read(field) : value;
    this.copies.later(() => {
      const held = this.read(field);
      if (this.holdsGuard(field) || !(sameMembers(held, expected) || sameValue(type, held, expected)))
        refuseField(field);
    });
  }

  /** What a field of the copy holds, with real objects for guards. */
  private read({ property }: Field): unknown {
    const held = this.copy[property];
    const real = (item: unknown): unknown => this.copies.sandbox?.sourceOf(item) ?? item;
    return Array.isArray(held) ? held.map(real) : real(held);
  }

  /** Whether a guard is stuck in state that only the setter can reach. A list that the getter gives away is mended. */
  private holdsGuard({ property }: Field): boolean {
    const { sandbox } = this.copies;
    if (!sandbox) return false;
    sandbox.release(this.copy[property]);
    return toList(this.copy[property]).some((item) => sandbox.sourceOf(item) !== undefined);
  }
}

/** Copies the existing objects that change. Unlike previews these are real instances, whose setters run. */
export class Copies implements Making {
  private readonly lastSteps: (() => unknown)[] = [];
  /** Each copy, with the object that it was made from. */
  readonly originals = new Map<unknown, object>();

  constructor(
    private readonly instances: Instances,
    readonly sandbox?: Sandbox,
  ) {}

  changed(draft: Draft, original: Dictionary): Dictionary {
    const changes = valuesOf(draft, (child) => this.instances.of(child, this));
    refuseLostState(draft, original, changes);
    const copy = new Copier(draft, original, changes, this).fill();
    for (const child of Object.values(changes).flat() as Dictionary[])
      if (this.originals.has(child)) this.later(() => repoint(child, original, copy, draft.reader.plan.orm));
    this.originals.set(copy, original);
    return copy;
  }

  /** An ORM's setter would enter a new child in the row that it links, so the child is given the row directly. */
  assignLater(instance: Dictionary, { step: { property, relation } }: Entry, value: unknown): void {
    if (!relation?.orm || descriptorOf(Object.getPrototypeOf(instance), property)?.get)
      return relation?.write(instance, value);
    this.later(() =>
      putProperty(
        instance,
        property,
        relation.wrap(instance, this.sandbox?.release(value) ?? value, instance),
      ),
    );
  }

  /** For what can be done only once the guards are gone. */
  later(step: () => unknown): void {
    if (this.sandbox) this.lastSteps.push(step);
    else step();
  }

  finish(): void {
    this.sandbox?.open();
    for (const step of this.lastSteps) step();
  }
}

/** A copied child refers back to the copied parent, not to the original. */
function repoint(child: Dictionary, original: object, copy: object, orm: OrmAdapter | undefined): void {
  for (const property of Object.keys(child)) {
    if (unwrapProperty(child, property, orm) !== original) continue;
    const relation = { owner: child, property, many: false, hasKey: undefined };
    putProperty(child, property, orm?.wrap ? orm.wrap(relation, copy, child) : copy);
  }
}
