import { Problem } from '../../issues/problem';

// Files with tabs or pipes often have no quoting. A cell that starts with a quote and a later one that ends with an
// inch mark then look like one quoted cell, which swallows the rows between them.

export const MERGED_ROWS = new Problem(
  'ambiguous',
  `could be one row with a quoted cell, or several rows with quotes in their text. Set the "quote" option to false or to '"'`,
  { option: 'quote' },
);

/** Whether each line of a row with one quoted cell would by itself be a whole row. */
export function looksMerged(text: string, delimiter: string, width: number): boolean {
  if (width < 2 || (delimiter !== '\t' && delimiter !== '|')) return false;
  const [, inside, , further] = text.split('"', 4);
  if (inside === undefined || further !== undefined) return false;
  const isText = /^[\p{L}\d]/u.test(inside) && /[\p{L}\d.!?]$/u.test(inside);
  // A quote alone in its cell, meaning "as above".
  const isDitto = [inside[0], inside.at(-1)].every(
    (edge) => edge === delimiter || edge === '\n' || edge === '\r',
  );
  const lines = text.split(/\r\n?|\n/).map((line) => line.split(delimiter));
  return (
    (isText || (isDitto && /[\p{L}\d]/u.test(inside))) &&
    lines.length > 1 &&
    lines.every((cells) => cells.length === width && /^"?[\p{L}\d]/u.test(cells[0]))
  );
}
