import { isPlainObject } from '../values/objects';
import { sameStructure } from '../values/structure';
import { memberOf } from './pointer';

/** A member that differs from the dump, and that no field reads. */
export interface UnreadEdit {
  readonly path: readonly string[];
  readonly before: unknown;
  readonly after: unknown;
}

/** Finds the edits that an update would pass over. `names` are those that it reads. */
export function unreadEdits(
  before: unknown,
  after: unknown,
  names: readonly (readonly string[])[],
  above: readonly string[] = [],
): UnreadEdit[] {
  const keys = new Set([before, after].flatMap((side) => (isPlainObject(side) ? Object.keys(side) : [])));
  return [...keys].flatMap((key): UnreadEdit[] => {
    const below = names.filter((name) => name[above.length] === key);
    const edit = { path: [...above, key], before: memberOf(before, key), after: memberOf(after, key) };
    if (below.some((name) => name.length === edit.path.length)) return [];
    if (below.length > 0 && (edit.after === undefined || isPlainObject(edit.after)))
      return unreadEdits(edit.before, edit.after, below, edit.path);
    return sameStructure(edit.before, edit.after) ? [] : [edit];
  });
}
