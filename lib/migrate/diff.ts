const CONTEXT = 2;
/** Lines that are further apart than this are not looked for as a pair. A change is never that long. */
const MOST_SHIFT = 300;

interface Row {
  readonly mark: ' ' | '-' | '+';
  readonly text: string;
  /** The numbers of the next lines of the old and the new text, from 1. */
  readonly lines: readonly [number, number];
}

/** How many lines of each text to pass over, as few as can be, until they agree again. */
function nextAgreement(
  old: readonly string[],
  next: readonly string[],
  [from, to]: readonly [number, number],
): [number, number] {
  for (let distance = 1; distance <= MOST_SHIFT; distance++) {
    for (let removed = 0; removed <= distance; removed++) {
      const line = old[from + removed];
      // Blank lines are everywhere, so one counts only at the end of what is merely added.
      if (line !== undefined && (line.trim() || removed === 0) && line === next[to + distance - removed])
        return [removed, distance - removed];
    }
  }
  return [old.length - from, next.length - to];
}

function rowsOf(old: readonly string[], next: readonly string[]): Row[] {
  const rows: Row[] = [];
  let [from, to] = [0, 0];
  const add = (mark: Row['mark']): void => {
    rows.push({ mark, text: mark === '+' ? next[to] : old[from], lines: [from + 1, to + 1] });
    [from, to] = [from + Number(mark !== '+'), to + Number(mark !== '-')];
  };
  while (from < old.length || to < next.length) {
    let [removed, added] = old[from] === next[to] ? [0, 0] : nextAgreement(old, next, [from, to]);
    while (removed > 0 && added > 0 && old[from + removed - 1] === next[to + added - 1])
      [removed, added] = [removed - 1, added - 1];
    if (removed + added === 0) add(' ');
    while (removed-- > 0) add('-');
    while (added-- > 0) add('+');
  }
  return rows;
}

/** The change to one file, in the unified form that `git apply` reads. */
export function unifiedDiff(path: string, before: string, after: string): string {
  const rows = rowsOf(before.split(/(?<=\n)/), after.split(/(?<=\n)/));
  const isNear = (index: number): boolean =>
    rows.slice(Math.max(index - CONTEXT, 0), index + CONTEXT + 1).some(({ mark }) => mark !== ' ');
  const hunks: Row[][] = [];
  rows.forEach((row, index) => {
    if (!isNear(index)) return;
    if (index === 0 || !isNear(index - 1)) hunks.push([]);
    hunks.at(-1)?.push(row);
  });
  const texts = hunks.map((hunk) => {
    const [from, to] = hunk[0].lines;
    const count = (other: string): number => hunk.filter(({ mark }) => mark !== other).length;
    const lines = hunk.map(
      ({ mark, text }) => mark + (text.endsWith('\n') ? text : `${text}\n\\ No newline at end of file\n`),
    );
    return `@@ -${from},${count('+')} +${to},${count('-')} @@\n${lines.join('')}`;
  });
  return `--- a/${path}\n+++ b/${path}\n${texts.join('')}`;
}
