import { isCollection, isStructure, membersOf, replaceMembers, shallowCopy } from '../sandbox/collections';
import { hasCachingGetter, hasPrivateState } from '../sandbox/source-text';
import { isRelation, type Schema } from '../schema/model';
import type { OrmAdapter } from '../schema/orm-adapter';
import { needsConstructor } from '../schema/preview';
import { unwrapProperty } from '../schema/relations';
import { schemaOfInstance } from '../schema/schema-of';
import {
  type Class,
  classOf,
  type Dictionary,
  isDate,
  isObject,
  isPlainObject,
  putProperty,
} from '../values/objects';
import { sameMembers } from '../values/structure';
import { type Draft, draftsIn } from './draft';
import { constructorOf, type Instances } from './instances';
import { Previews } from './previews';
import { NO_EFFECTS, type SetterEffects } from './setter-effects';

/** A reference that a rule has read, to an object that the update does not change. */
export interface Reference {
  readonly object: object;
  readonly inList: boolean;
}

/** What happens to an object. One that only a setter changes has no draft. */
export interface Change {
  readonly draft?: Draft;
  readonly values: Dictionary;
}

/** How far a helper object is searched for a changed one. Further on lie an ORM's whole sessions. */
const HELPER_DEPTH = 3;

/** The previews that rules see. In them, a reference to an object that changes leads to its preview too. */
export class RulePreviews extends Previews {
  /** A sync call has passed over an async rule on something that was not sent. */
  skippedAsync = false;
  /** By the object whose preview they were read from. */
  readonly references = new Map<object, Reference[]>();
  private readonly unchanged = new Map<object, Dictionary>();
  private readonly copies = new Map<object, Dictionary>();
  private readonly making = new Set<Draft>();
  private readonly holders = new Map<object, object>();
  private readonly previews = new Set<object>();
  private changes: Map<object, Change> | undefined;

  /** `referrers` are previewed although they do not change, each with the schema that it is judged by. */
  constructor(
    private readonly root: Draft | undefined,
    instances: Instances,
    readonly effects: SetterEffects = NO_EFFECTS,
    private readonly referrers?: ReadonlyMap<object, Schema>,
    private readonly orm = root?.reader.plan.orm,
  ) {
    super(instances);
  }

  /** The existing objects that change. Input may name one in several places, and all those changes are its own. */
  get changing(): ReadonlyMap<object, Change> {
    if (this.changes) return this.changes;
    this.changes = new Map();
    for (const draft of this.root ? draftsIn(this.root) : []) {
      const { target, changed, entries = [] } = draft;
      if (!target || !changed) continue;
      const known = this.changes.get(target) ?? { draft, values: {} };
      for (const entry of entries)
        if (entry?.changed && !entry.step.relation) known.values[entry.step.property] = entry.outcome;
      this.changes.set(target, known);
    }
    const { changed, given } = this.effects;
    for (const object of changed.keys())
      if (!this.changes.has(object)) this.changes.set(object, { values: {} });
    for (const [object, draft] of given)
      if (!changed.has(object)) this.changes.set(object, { draft, values: {} });
    return this.changes;
  }

  /** What a draft's own rules see. An unchanged child sees its changed parent, if it can without losing private state. */
  subject(draft: Draft): Dictionary {
    const { target, changed, reader } = draft;
    const { schema, orm } = reader.plan;
    if (!target || changed || this.changing.has(target))
      return changed ? this.of(draft) : (this.view(target) as Dictionary);
    const refersToChange = Object.keys(target).some((key) =>
      this.changing.has(unwrapProperty(target, key, orm) as object),
    );
    const isCopyable = refersToChange && !constructorOf(draft) && !needsConstructor(target, schema);
    return isCopyable ? this.ofUnchanged(target, schema, orm) : target;
  }

  /** The object of a draft as it is. Where to read a getter would change it, that is a copy. */
  before({ target, reader }: Draft): Dictionary {
    const object = target as Dictionary;
    const schema = schemaOfInstance(object);
    if (!schema || !hasCachingGetter(schema.target)) return object;
    if (!this.copies.has(object))
      this.copies.set(object, super.ofExisting(object, schema, {}, reader.plan.orm));
    return this.copies.get(object) as Dictionary;
  }

  /** Whether the rules of this existing object have been shown the changes around it. */
  hasShown(object: object): boolean {
    return this.changing.has(object) || this.unchanged.has(object);
  }

  /** An existing object as the rules should see it. */
  view(object: unknown): unknown {
    if (!isObject(object)) return object;
    const draft = this.changing.get(object)?.draft;
    // A setter that runs for a preview may read its way back to it.
    if (draft) return this.making.has(draft) ? object : this.of(draft);
    const schema = this.effects.changed.get(object)?.schema ?? this.referrers?.get(object);
    return schema ? this.ofUnchanged(object, schema, this.orm) : object;
  }

  protected override make(draft: Draft): Dictionary {
    this.making.add(draft);
    try {
      const preview = super.make(draft);
      this.previews.add(preview);
      return preview;
    } finally {
      this.making.delete(draft);
    }
  }

  protected override valuesOf(draft: Draft): Dictionary {
    return { ...super.valuesOf(draft), ...(draft.target && this.changing.get(draft.target)?.values) };
  }

  protected override ofExisting(
    target: Dictionary,
    schema: Schema,
    values: Dictionary,
    orm: OrmAdapter | undefined,
  ): Dictionary {
    const effect = this.effects.changed.get(target);
    const fits = effect && (effect.schema === schema || target instanceof schema.target);
    const preview = fits ? effect.preview() : super.ofExisting(target, schema, values, orm);
    for (const key of Object.getOwnPropertyNames(preview)) this.redirect(preview, key, target, schema, orm);
    return preview;
  }

  private ofUnchanged(object: Dictionary, schema: Schema, orm: OrmAdapter | undefined): Dictionary {
    let preview = this.unchanged.get(object);
    if (preview) return preview;
    const isValue = (schemaOfInstance(object) ?? schema).options.construct !== undefined;
    this.unchanged.set(object, (preview = isValue ? object : this.ofExisting(object, schema, {}, orm)));
    return preview;
  }

  /** An undeclared index, cache or helper object, as a copy that leads to previews and that a getter may fill. */
  private holder(held: unknown): unknown {
    if (!isObject(held) || Array.isArray(held) || this.previews.has(held)) return held;
    let shown = this.holders.get(held);
    if (shown) return shown;
    // Any other object may be a constant, which a rule knows by its identity.
    const needsCopy =
      isCollection(held) ||
      (isPlainObject(held) && Object.keys(held).length === 0) ||
      this.leadsToChange(held, HELPER_DEPTH);
    this.holders.set(held, (shown = needsCopy ? shallowCopy(held) : held));
    if (needsCopy) replaceMembers(shown, (member) => this.viewInHolder(member));
    return shown;
  }

  private viewInHolder(member: unknown): unknown {
    if (!this.leadsToChange(member, HELPER_DEPTH)) return this.view(member);
    return Array.isArray(member) ? member.map((item) => this.view(item)) : this.holder(member);
  }

  /** Whether an object of no declared class holds one that changes, and a copy of it would work. */
  private leadsToChange(held: unknown, depth: number): boolean {
    if (depth === 0 || !isObject(held) || this.changing.has(held) || ArrayBuffer.isView(held)) return false;
    if (!isStructure(held) && (schemaOfInstance(held) || hasPrivateState(classOf(held) as Class)))
      return false;
    return membersOf(held).some(
      (member) => this.changing.has(member as object) || this.leadsToChange(member, depth - 1),
    );
  }

  /** Only when it is read, since a graph is large and a rule looks at little of it. */
  private redirect(
    preview: Dictionary,
    property: string,
    target: object,
    schema: Schema,
    orm: OrmAdapter | undefined,
  ): void {
    const { value, enumerable } = Object.getOwnPropertyDescriptor(preview, property) as PropertyDescriptor;
    const held = isObject(value) ? unwrapProperty(preview, property, orm) : undefined;
    if (!isObject(held) || isDate(held) || this.previews.has(held)) return;
    const inList = Array.isArray(held);
    const isChild = schema.fields.some((field) => field.property === property && isRelation(field));
    const isField = schema.fields.some((field) => field.property === property);
    const follow = (object: unknown): unknown => {
      if (this.previews.has(object as object)) return object;
      const shown = this.view(object);
      if (shown !== object || !isObject(object) || !(isChild || schemaOfInstance(object))) return shown;
      if (!this.references.has(target)) this.references.set(target, []);
      this.references.get(target)?.push({ object, inList });
      return object;
    };
    const set = (next: unknown): void => putProperty(preview, property, next, enumerable);
    const get = (): unknown => {
      // A list is always a new one, so that a rule may sort it.
      const shown = inList
        ? Array.from(held as unknown[], follow)
        : isField
          ? follow(held)
          : this.holder(follow(held));
      const isWrapped = orm?.wrap && held !== value && !(Array.isArray(value) && inList);
      const relation = { owner: target, property, many: inList, hasKey: undefined };
      const result: unknown = !isWrapped
        ? shown
        : sameMembers(shown, held)
          ? value
          : orm.wrap?.(relation, shown, preview);
      set(result);
      return result;
    };
    Reflect.defineProperty(preview, property, { get, set, enumerable, configurable: true });
  }
}
