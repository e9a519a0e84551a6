import { build, construct, sketch } from '../engine/instances';
import { instantiate, type Schema } from '../schema/model';
import { schemaOfInstance } from '../schema/schema-of';
import { classOf, type Dictionary, isPlainObject, readProperty } from '../values/objects';
import { currentValue, type Draft, valueOf } from './draft';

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
    if (entry && value !== undefined) changes[entry.step.property] = value;
  }
  return changes;
}

/** What the object would hold after the change, whether or not that is valid. No code of the user's runs. */
export function sketchOf(draft: Draft): Dictionary {
  const { target, reader } = draft;
  if (target && !draft.changed) return target;
  const current = Object.fromEntries(
    target ? reader.plan.steps.map((step) => [step.property, currentValue(target, step)]) : [],
  );
  for (const { field } of reader.plan.steps)
    if (field.storage === 'getter' && !constructorOf(draft)) delete current[field.property];
  return sketch(reader.plan.schema.target, { ...target, ...current, ...changesOf(draft, sketchOf) });
}

/** Through the constructor, since nothing else gives a copy its `#private` fields. */
function copyOf(original: Dictionary, schema: Schema): Dictionary {
  const target = classOf(original);
  const copy =
    !isPlainObject(original) && target ? instantiate(target) : schema.plain ? instantiate(schema.target) : {};
  const { fields } = schemaOfInstance(original) ?? schema;
  const accessors = fields.filter(({ storage }) => storage === 'accessor');
  const keys = [...Object.keys(original), ...Object.getOwnPropertySymbols(original)] as string[];
  for (const key of keys) {
    const value = original[key];
    // An arrow function is bound to the object that made it.
    if (
      key === '__proto__' ||
      (typeof value === 'function' && typeof copy[key] === 'function' && Object.hasOwn(copy, key))
    )
      continue;
    if (!Object.prototype.propertyIsEnumerable.call(original, key)) continue;
    // A setter may write into an undeclared object, which the two must not share then.
    const backing = accessors.length > 0 && !fields.some(({ property }) => property === key);
    copy[key] =
      backing && isPlainObject(value)
        ? { ...value }
        : backing && Array.isArray(value)
          ? [...(value as unknown[])]
          : value;
  }
  for (const { property } of accessors)
    if (copy[property] !== original[property]) copy[property] = original[property];
  return copy;
}

/** Makes the objects that valid drafts stand for, each once, without touching any target. */
export class Results {
  private made: Map<Draft, Dictionary> | undefined;

  /** The object after the change: new, a changed copy, or the target itself if nothing changes. */
  readonly merged = (draft: Draft): Dictionary => {
    if (draft.target && !draft.changed) return draft.target;
    let result = this.made?.get(draft);
    if (!result) (this.made ??= new Map()).set(draft, (result = this.make(draft)));
    return result;
  };

  /** What rules see. An object of a class that the schema does not know may not be safe to construct. */
  subject(draft: Draft): Dictionary {
    const { target, reader } = draft;
    return !target || target instanceof reader.plan.schema.target
      ? this.merged(draft)
      : { ...sketchOf(draft) };
  }

  make(draft: Draft): Dictionary {
    const { reader, target, entries = [] } = draft;
    if (!target)
      return build(
        reader,
        Array.from(entries, (entry) => entry && valueOf(undefined, entry, this.merged)),
      );
    const changes = changesOf(draft, this.merged);
    const schema = constructorOf(draft);
    if (schema) {
      const current = schema.fields.map(
        ({ property }) => [property, readProperty(target, property)] as const,
      );
      return construct(schema, {
        ...Object.fromEntries(current.filter(([, value]) => value !== undefined)),
        ...changes,
      });
    }
    const copy = Object.assign(copyOf(target, reader.plan.schema), changes);
    for (const entry of entries)
      for (const child of entry?.children?.drafts ?? []) this.repoint(child, target, copy);
    return copy;
  }

  /** A copied child refers back to the copied parent, not to the original. */
  private repoint(child: Draft, original: Dictionary, copy: Dictionary): void {
    if (!child.target || !child.changed || constructorOf(child)) return;
    const copied = this.merged(child);
    for (const key of Object.keys(copied)) if (copied[key] === original) copied[key] = copy;
  }
}
