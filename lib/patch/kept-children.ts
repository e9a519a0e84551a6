import { asChildren } from '../changeset/children';
import type { Entry } from '../changeset/draft';
import { Problem } from '../issues/problem';

const FIXED_ORDER = new Problem('not_patchable', 'must keep its order, with new items at the end');

/** Under `onMissing: 'keep'` existing children stay as they are, so an operation that says otherwise has failed. */
export function keptProblems({ step, previous, children }: Entry): Problem[] {
  if (!children?.keepsOthers || children.drafts.some(({ entries }) => !entries)) return [];
  const [name] = step.names;
  const named = children.drafts.map(({ replaces }) => replaces);
  const accounted = new Set([...named, ...(children.removed ?? [])]);
  const existing = asChildren(step, previous);
  const missing = existing.flatMap((child, index) =>
    accounted.has(child)
      ? []
      : new Problem('missing_child', `must still have its item ${index}`, { index }).at(name),
  );
  if (missing.length > 0) return missing;
  const staying = existing.filter((child) => !children.removed?.has(child));
  return staying.every((child, index) => child === named[index]) ? [] : [FIXED_ORDER.at(name)];
}
