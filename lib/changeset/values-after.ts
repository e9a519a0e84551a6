import { refuseAsync } from '../engine/outcome';
import type { Step } from '../plan/model';
import { sameValue } from '../schema/equality';
import { isRelation, type Schema, storedFields } from '../schema/model';
import type { OrmAdapter } from '../schema/orm-adapter';
import { previewOfNew, previewOfUnchecked } from '../schema/preview';
import { peekField } from '../schema/relations';
import { type Dictionary, putProperty, readProperty } from '../values/objects';
import { detached } from '../values/structure';
import { valueOf } from './children';
import { currentValue, type Draft, entryOf, valueIn } from './draft';
import { constructorOf, Instances } from './instances';
import { Previews } from './previews';

/** The draft behind each preview that was handed out. */
const handedOut = new WeakMap<object, Draft>();

/** Previews for the program, which may edit them and put them back. */
class EditablePreviews extends Previews {
  constructor() {
    super(new Instances(true));
  }

  override make(draft: Draft): Dictionary {
    const preview = super.make(draft);
    this.register(draft, preview);
    return preview;
  }

  /** An edit must reach neither a list of the target's nor a setter. */
  protected override ofExisting(
    target: Dictionary,
    schema: Schema,
    values: Dictionary,
    orm: OrmAdapter | undefined,
  ): Dictionary {
    const shown = super.ofExisting(target, schema, values, orm);
    const preview = target instanceof schema.target ? shown : previewOfUnchecked(schema, shown);
    for (const field of storedFields(schema)) {
      const { property, type } = field;
      const isOwn = Object.hasOwn(preview, property);
      // To read a lazy relation would load it.
      if (!isOwn && isRelation(field) && peekField(preview, field, schema, orm) === undefined) continue;
      const value = preview[property];
      const isShared = isRelation(field) || type.name === 'any';
      const copy = !isShared
        ? detached(value)
        : isRelation(field) && Array.isArray(value)
          ? [...(value as unknown[])]
          : value;
      putProperty(preview, property, copy, Object.prototype.propertyIsEnumerable.call(preview, property));
    }
    return preview;
  }

  /** A new instance is made together with its children, which may be put back by themselves. */
  private register(draft: Draft, preview: Dictionary): void {
    handedOut.set(preview, draft);
    for (const entry of draft.entries ?? [])
      for (const child of entry?.children?.drafts ?? []) if (child.changed) this.of(child);
  }
}

/** The draft that a preview stands for, and the fields that the program has changed in the preview since. */
export function behindPreview(object: object): readonly [Draft, edited: Step[]] | undefined {
  const draft = handedOut.get(object);
  if (!draft) return undefined;
  const original = new EditablePreviews().of(draft);
  const isEdited = (step: Step): boolean =>
    step.assignable && !sameValue(step.field.type, valueIn(original, step), valueIn(object, step));
  return [draft, draft.reader.plan.steps.filter(isEdited)];
}

function initialValue({ reader: { plan } }: Draft, step: Step): unknown {
  const { schema, orm } = plan;
  const value = valueIn(schema.options.construct ? {} : previewOfNew(schema, {}, orm), step);
  return value === undefined && step.fallback.kind === 'list' ? [] : value;
}

/** What a field will hold: the change, else what it holds now or would start with. For a relation, its children. */
export function valueAfter(draft: Draft, step: Step): unknown {
  const { target } = draft;
  const entry = entryOf(draft, step);
  if (entry.replacement) refuseAsync(step.label);
  const previews = new EditablePreviews();
  if (!step.assignable) return readProperty(previews.of(draft), step.property);
  if (target && !entry.changed) return currentValue(target, step);
  const value = valueOf(target, entry, (child) => previews.of(child));
  if (value === undefined && !target) return initialValue(draft, step);
  // A copy, since a changeset is immutable.
  return step.relation || step.field.type.name === 'any' ? value : detached(value);
}

/** The same as the property itself will hold it, which for an ORM's relation is in a wrapper. */
export function propertyAfter(draft: Draft, step: Step): unknown {
  const { target, reader } = draft;
  const entry = entryOf(draft, step);
  if (!step.relation || !step.assignable || entry.replacement) return valueAfter(draft, step);
  if (target && !entry.changed) return readProperty(target, step.property);
  const isWrapped =
    reader.plan.orm?.wrap &&
    !constructorOf(draft) &&
    (!target || target instanceof reader.plan.schema.target);
  return isWrapped ? readProperty(new EditablePreviews().of(draft), step.property) : valueAfter(draft, step);
}
