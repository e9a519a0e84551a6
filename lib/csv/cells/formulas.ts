const [APOSTROPHE, EQUALS] = [39, 61];

// Text that already has apostrophes before such a character gets one more, or reading would take one of its own.
const GUARDABLE = /^'*[=+\-@\t\r]/;

/** Keeps a spreadsheet from running the text. */
export function guard(text: string): string {
  return GUARDABLE.test(text) ? `'${text}` : text;
}

/** A quick test for the two functions below. To read past the end of an empty cell would cost more than both. */
export function mayBeEscaped(cell: string): boolean {
  const first = cell.length > 1 ? cell.charCodeAt(0) : 0;
  return first === APOSTROPHE || first === EQUALS;
}

export function unguard(cell: string): string {
  return cell.charCodeAt(0) === APOSTROPHE && GUARDABLE.test(cell) ? cell.slice(1) : cell;
}

/** Exports write `="007"` to keep Excel from dropping the zeros. */
export function withoutTextFormula(cell: string): string {
  if (cell.charCodeAt(0) !== EQUALS || cell[1] !== '"' || cell.length < 3 || !cell.endsWith('"')) return cell;
  const parts = cell.slice(2, -1).split('""');
  return parts.some((part) => part.includes('"')) ? cell : parts.join('"');
}
