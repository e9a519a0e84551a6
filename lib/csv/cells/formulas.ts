const APOSTROPHE = 39;

// Text that already has apostrophes before such a character gets one more, or reading would take one of its own.
const GUARDABLE = /^'*[=+\-@\t\r]/;

/** Keeps a spreadsheet from running the text. */
export function guard(text: string): string {
  return GUARDABLE.test(text) ? `'${text}` : text;
}

export function unguard(cell: string): string {
  return cell.charCodeAt(0) === APOSTROPHE && GUARDABLE.test(cell) ? cell.slice(1) : cell;
}
