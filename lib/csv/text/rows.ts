import type { Problem } from '../../issues/problem';
import type { DateOrder } from '../cells/dates';

export interface Row {
  cells: string[];
  /** The line on which it starts. */
  readonly line: number;
  /** Why its cells cannot be trusted. */
  fault: Problem | undefined;
  /** It is `""` and bare delimiters, which is how a row without values is told from a blank line. */
  readonly deliberate: boolean;
  /** The positions of the cells that had quotes or escapes. Known only where a `nullValue` makes it matter. */
  readonly literals: readonly number[] | undefined;
  /** As it was written, where quotes were taken off its cells. */
  readonly text: string | undefined;
  /** A quoted cell in it spans several lines. */
  readonly spans: boolean;
  /** By position, what the other rows say about a date that has two readings. */
  dateOrders: Map<number, DateOrder | Problem> | undefined;
}

export function rowOf(
  cells: string[],
  line: number,
  fault?: Problem,
  deliberate = false,
  literals?: readonly number[],
  text?: string,
  spans = false,
): Row {
  return { cells, line, fault, deliberate, literals, text, spans, dateOrders: undefined };
}

/** How many characters a row with two readings waits for a later one to settle it. */
export const LOOK_AHEAD = 2 ** 20;

/** About the characters that the row takes in its file. */
export function sizeOf({ cells }: Row): number {
  return cells.reduce((size, cell) => size + cell.length + 1, 0);
}

/** Gathers lines into rows, and cuts them into cells. Throws a `Problem` when the rest of the file cannot be read. */
export interface RowSplitter {
  /** The earlier lines of a row that goes on. */
  readonly unfinished: { readonly length: number };
  /** The line on which that row starts. */
  readonly start: number;
  add(line: string, ending: string, number: number): void;
  end(): void;
  /** The rows completed since the last call. */
  take(): Row[];
}
