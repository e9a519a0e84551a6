import { Problem } from '../../issues/problem';

// A spreadsheet that has opened a file as one column saves each row that has a quote in it as one quoted cell.

export const WRAPPED_ROW = new Problem(
  'malformed',
  'is a whole row inside one pair of quotes, as a spreadsheet saves it after opening the file with another delimiter. Remove those quotes. If it is one cell, state the "quote" option',
);

/** Whether the only cell of a row is itself a row with a cell for each header. */
export function looksWrapped(cells: readonly string[], delimiter: string, width: number): boolean {
  if (cells.length > 1 || width < 2) return false;
  const [cell] = cells;
  const isWhole = cell.replace(/"[^"]*"/g, '').split(delimiter).length === width;
  // One delimiter by itself may be that of "Smith, Ada" in a short row.
  return isWhole && (width > 2 || cell.includes('"'));
}
