import { refuseAsync } from '../engine/outcome';
import type { Step } from '../plan/model';
import { storedValues } from '../schema/stand-ins';
import { type Dictionary, readProperty } from '../values/objects';
import { detached } from './copy';
import { currentValue, type Draft, entryOf, valueOf } from './draft';
import { Results, sketchOf } from './results';

/** The draft behind each preview that was handed out, and what the preview held then. */
const previews = new WeakMap<object, readonly [Draft, Dictionary]>();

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

/** The object as it would be after the change. It is thrown away; `apply` makes its own. */
function previewOf(draft: Draft): Dictionary {
  const { target, reader } = draft;
  if (target && !draft.changed) return target;
  const isOwn = !target || target instanceof reader.plan.schema.target;
  const preview = isOwn && isSound(draft) ? new Results(true).merged(draft) : sketchOf(draft);
  previews.set(preview, [draft, storedValues(reader.plan.schema, preview)]);
  return preview;
}

/** The draft that a preview stands for, unless the program has changed the preview since. */
export function draftBehind(object: object): Draft | undefined {
  const [draft, before] = previews.get(object) ?? [];
  if (!draft || !before) return undefined;
  const now = storedValues(draft.reader.plan.schema, object);
  return Object.keys({ ...before, ...now }).every((property) => before[property] === now[property])
    ? draft
    : undefined;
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
