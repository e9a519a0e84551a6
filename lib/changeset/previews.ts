import { refuseAsync } from '../engine/outcome';
import type { Step } from '../plan/model';
import { sameValue } from '../schema/equality';
import { isRelation } from '../schema/model';
import { storedFields } from '../schema/stand-ins';
import { type Dictionary, readProperty } from '../values/objects';
import { detached } from './copy';
import { currentValue, type Draft, entryOf, valueOf } from './draft';
import { Results, sketchOf } from './results';

/** The draft behind each preview that was handed out. */
const previews = new WeakMap<object, Draft>();

/** Whether nothing is known against a draft, so that setters and `construct` may see its values. */
function isSound({ entries, findings, waitsFor, reader: { plan } }: Draft): boolean {
  if (
    !entries ||
    waitsFor ||
    findings.length > 0 ||
    (plan.schema.options.construct && plan.constrained.length > 0)
  )
    return false;
  return entries.every(
    (entry) => !entry || (entry.findings.length === 0 && (entry.children?.drafts.every(isSound) ?? true)),
  );
}

/** Makes objects as they would be after the change. They are thrown away; `apply` makes its own. */
class Previews extends Results {
  override make(draft: Draft): Dictionary {
    const { target, reader } = draft;
    const { schema } = reader.plan;
    const isOwn = !target || target instanceof schema.target;
    const preview =
      isOwn && isSound(draft) ? super.make(draft) : sketchOf(draft, (child) => this.merged(child));
    // Its lists must be neither the target's nor the changeset's.
    for (const field of schema.options.construct ? [] : storedFields(schema)) {
      const { property, storage, type } = field;
      if (storage !== 'data' || type.name === 'any' || !Object.hasOwn(preview, property)) continue;
      const value = preview[property];
      preview[property] = isRelation(field)
        ? Array.isArray(value)
          ? [...(value as unknown[])]
          : value
        : detached(value);
    }
    previews.set(preview, draft);
    return preview;
  }
}

function previewOf(draft: Draft): Dictionary {
  return new Previews().merged(draft);
}

/** The draft that a preview stands for, and the fields that the program has changed in the preview since. */
export function behindPreview(object: object): readonly [Draft, edited: Step[]] | undefined {
  const draft = previews.get(object);
  if (!draft) return undefined;
  const original = previewOf(draft);
  const isEdited = ({ assignable, property, field }: Step): boolean =>
    assignable && !sameValue(field.type, readProperty(original, property), readProperty(object, property));
  return [draft, draft.reader.plan.steps.filter(isEdited)];
}

/** What a field will hold: the change, else what it holds now or would start with. */
export function valueAfter(draft: Draft, step: Step): unknown {
  const { target } = draft;
  const entry = entryOf(draft, step);
  if (entry.replacement) refuseAsync(step.label);
  if (!step.assignable) return readProperty(previewOf(draft), step.property);
  if (target && !entry.changed) return currentValue(target, step);
  const value = valueOf(target, entry, previewOf);
  if (value === undefined && !target) return readProperty(sketchOf({ ...draft, entries: [] }), step.property);
  // A copy, since a changeset is immutable.
  return entry.children || step.field.type.name === 'any' ? value : detached(value);
}
