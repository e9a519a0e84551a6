import { build, construct } from '../engine/instances';
import type { Field, Schema } from '../schema/model';
import { schemaOfInstance } from '../schema/schema-of';
import { sketch, storedValues } from '../schema/stand-ins';
import { type Dictionary } from '../values/objects';
import { changedCopy, detached } from './copy';
import { type Draft, type Entry, valueOf } from './draft';

/** The schema whose `construct` made the target, which then cannot be assigned to. */
export function constructorOf({ reader, target }: Draft): Schema | undefined {
  const { schema } = reader.plan;
  const own = !target || target.constructor === schema.target ? schema : (schemaOfInstance(target) ?? schema);
  return own.options.construct && own;
}

function changesOf({ entries = [], target }: Draft, resolve: (child: Draft) => unknown): Dictionary {
  const changes: Dictionary = {};
  for (const entry of entries) {
    const value = entry && (entry.changed || !target) ? valueOf(target, entry, resolve) : undefined;
    if (entry && (entry.changed || value !== undefined)) changes[entry.step.property] = value;
  }
  return changes;
}

/** What the object would hold after the change, whether or not that is valid. */
export function sketchOf(
  draft: Draft,
  resolve: (child: Draft) => Dictionary = (child) => sketchOf(child),
): Dictionary {
  const { target, reader } = draft;
  if (target && !draft.changed) return target;
  const { schema, steps } = reader.plan;
  const object = sketch(schema, {
    ...target,
    ...(target && storedValues(schema, target)),
    ...changesOf(draft, resolve),
  });
  for (const { property, fallback } of target ? [] : steps)
    if (fallback.kind === 'list') object[property] ??= [];
  return object;
}

/** Makes the objects that valid drafts stand for, each once, without touching any target. */
export class Results {
  /** A field that a copy does not hold faithfully. That does for rules, but not for `merge`. */
  distorted: Field | undefined = undefined;
  private made: Map<Draft, Dictionary> | undefined = undefined;

  /** With `copies`, new instances share no list or object with those made from the same drafts before. */
  constructor(private readonly copies = false) {}

  /** The object after the change: new, a changed copy, or the target itself if nothing changes. */
  merged(draft: Draft): Dictionary {
    if (draft.target && !draft.changed) return draft.target;
    let result = this.made?.get(draft);
    if (!result) (this.made ??= new Map()).set(draft, (result = this.make(draft)));
    return result;
  }

  /** What rules see. An object of a class that the schema does not know may not be safe to construct. */
  subject(draft: Draft): Dictionary {
    const { target, reader } = draft;
    const { schema } = reader.plan;
    if (!target || target instanceof schema.target) return this.merged(draft);
    return {
      ...target,
      ...storedValues(schema, target),
      ...changesOf(draft, (child) => this.subject(child)),
    };
  }

  make(draft: Draft): Dictionary {
    const { reader, target, entries = [] } = draft;
    if (!target)
      return build(
        reader,
        Array.from(entries, (entry) => entry && this.newValue(entry)),
      );
    const changes = changesOf(draft, (child) => this.merged(child));
    const schema = constructorOf(draft);
    if (schema) return construct(schema, { ...storedValues(schema, target), ...changes });
    const { copy, distorted } = changedCopy(target, reader.plan.schema, changes);
    this.distorted ??= distorted;
    for (const entry of entries)
      for (const child of entry?.children?.drafts ?? []) this.repoint(child, target, copy);
    return copy;
  }

  private newValue(entry: Entry): unknown {
    const value = valueOf(undefined, entry, (child) => this.merged(child));
    return this.copies && !entry.children && entry.step.field.type.name !== 'any' ? detached(value) : value;
  }

  /** A copied child refers back to the copied parent, not to the original. */
  private repoint(child: Draft, original: Dictionary, copy: Dictionary): void {
    if (!child.target || !child.changed || constructorOf(child)) return;
    const copied = this.merged(child);
    for (const key of Object.keys(copied)) if (copied[key] === original) copied[key] = copy;
  }
}
