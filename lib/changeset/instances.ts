import { build, construct } from '../engine/instances';
import type { Sandbox } from '../sandbox/sandbox';
import { isRelation, type Schema } from '../schema/model';
import { introduce, storedValues } from '../schema/preview';
import { NOT_LOADED } from '../schema/relations';
import { schemaOfInstance } from '../schema/schema-of';
import { type Dictionary, isObject } from '../values/objects';
import { detached } from '../values/structure';
import { existingOf, valueOf, valuesOf } from './children';
import type { Draft, Entry } from './draft';

/** The schema whose `construct` made the target, which then cannot be assigned to. */
export function constructorOf({ reader, target }: Draft): Schema | undefined {
  const { schema } = reader.plan;
  const own = !target || target.constructor === schema.target ? schema : (schemaOfInstance(target) ?? schema);
  return own.options.construct && own;
}

/** Calls `construct` with a draft's values over those of its target. */
export function reconstruct(
  draft: Draft,
  schema: Schema,
  changes: Dictionary,
  sandbox?: Sandbox,
): Dictionary {
  const held = draft.target ? storedValues(schema, draft.target, draft.reader.plan.orm) : {};
  // A constructor may sort or change what it is given, which must not be the original's own.
  for (const field of sandbox ? [] : schema.fields) {
    const value = held[field.property];
    if (isRelation(field) ? Array.isArray(value) : isObject(value) && field.type.name !== 'any')
      held[field.property] = isRelation(field) ? [...(value as unknown[])] : detached(value);
  }
  const values = { ...held, ...changes };
  if (!sandbox) return construct(schema, values);
  introduce(sandbox, schema, values);
  return sandbox.adopt(construct(schema, sandbox.copy(values) as Dictionary));
}

/** What differs between those who make real instances: an update, a merge, and a rule that is to see a new child. */
export interface Making {
  /** What stands for an existing child that changes. */
  changed(draft: Draft, target: Dictionary): Dictionary;
  /** Takes over the assigning of existing children to a new instance. */
  assignLater?(instance: Dictionary, entry: Entry, value: unknown): void;
  readonly sandbox?: Sandbox;
}

function holdsExisting({ step, children, outcome }: Entry): boolean {
  return children
    ? children.drafts.some((child) => existingOf(child) !== undefined)
    : step.relation !== undefined && !!outcome;
}

/** Makes the real objects of valid drafts. Each new one is made once, so a check sees the very child that is kept. */
export class Instances {
  private made: Map<Draft, Dictionary> | undefined = undefined;

  /** With `detaches`, new instances share no list or object with their drafts, nor so with each other. */
  constructor(private readonly detaches = false) {}

  get all(): Iterable<Dictionary> {
    return this.made?.values() ?? [];
  }

  /** The object after the change. */
  of(draft: Draft, making: Making): unknown {
    const { target, changed } = draft;
    if (!changed) return existingOf(draft);
    if (target && !constructorOf(draft)) return making.changed(draft, target);
    let instance = this.made?.get(draft);
    if (!instance) (this.made ??= new Map()).set(draft, (instance = this.make(draft, making)));
    return instance;
  }

  make(draft: Draft, making: Making): Dictionary {
    const { reader, target, entries = [] } = draft;
    const { sandbox } = making;
    const schema = constructorOf(draft);
    if (target && schema)
      return reconstruct(
        draft,
        schema,
        valuesOf(draft, (child) => this.of(child, making)),
        sandbox,
      );
    const later: [Entry, unknown][] = [];
    const values = Array.from(entries, (entry) => {
      if (!entry) return undefined;
      if (entry.sent === NOT_LOADED && !entry.changed) return NOT_LOADED;
      const value = this.valueFor(entry, making);
      if (!making.assignLater || schema || !holdsExisting(entry)) return value;
      later.push([entry, value]);
      return NOT_LOADED;
    });
    const instance = build(reader, values);
    if (draft.flagged) instance[reader.plan.removeWhen as string] = true;
    for (const [entry, value] of later) making.assignLater?.(instance, entry, value);
    return sandbox?.adopt(instance) ?? instance;
  }

  private valueFor(entry: Entry, making: Making): unknown {
    const value = valueOf(undefined, entry, (child) => this.of(child, making));
    const { relation, field } = entry.step;
    const { sandbox } = making;
    if (sandbox && relation)
      return Array.isArray(value) ? sandbox.adopt(value.map(sandbox.guard)) : sandbox.guard(value);
    return this.detaches && !entry.children && !field.options.link && field.type.name !== 'any'
      ? detached(value)
      : value;
  }
}
