import { Problem } from '../../issues/problem';
import { DELIMITERS, type Dialect, isBlank } from '../dialect';
import { ESCAPED_LETTERS } from './escaped-rows';
import { looksMerged } from './merged-rows';

/** The text of a value, or `undefined` if the row has none. */
export type Cell = string | null | undefined;

/** Makes lines, without their ends. Throws a `Problem` for what would not read back. */
export interface RowJoiner {
  header(): string;
  row(cells: readonly Cell[]): string;
}

export const NO_VALUES = new Problem('invalid', 'has no value, and without quotes would be a blank line', {
  option: 'quote',
});
const NEEDS_QUOTES = new Problem(
  'invalid',
  'has a delimiter or a line break, which cannot be written with the "quote" option false. See "escape"',
  { option: 'quote' },
);

/** Why text without quotes would not be read as data. `lineStart` is given for the first cell. */
export function readsAsData(
  lineStart: string | undefined,
  text: string,
  { comment, nullValue }: Dialect,
): Problem | undefined {
  if (comment !== undefined && lineStart?.startsWith(comment))
    return new Problem('invalid', 'would be read as a "comment"', { option: 'comment' });
  if (text.trim() === nullValue)
    return new Problem('invalid', 'would be read as the "nullValue"', { option: 'nullValue' });
  return undefined;
}

function anyOf(characters: string): string {
  return `[${characters.replace(/[\\\]^-]/g, '\\$&')}]`;
}

/** Joins cells by a delimiter. */
export class DelimitedJoiner implements RowJoiner {
  private readonly delimiter: string;
  /** Matches the cells that would not be read back as they are without quotes. */
  private readonly needsQuotes: RegExp;
  /** Matches the characters that get the escape character. */
  private readonly escaped: RegExp | undefined;

  constructor(
    private readonly headers: readonly string[],
    private readonly dialect: Dialect,
  ) {
    const { delimiter = DELIMITERS.csv, quote, escape } = dialect;
    this.delimiter = delimiter;
    // A reader learns the delimiter from a header of several columns. Otherwise no cell may suggest another.
    const others = !dialect.headers || headers.length === 1 ? Object.values(DELIMITERS).join('') : '';
    const delimiters = delimiter + (quote || dialect.delimiter === undefined ? others : '');
    this.needsQuotes = quote
      ? new RegExp(`${anyOf(`\r\n"${delimiters}${quote}`)}|^\\s|\\s$|^sep=`, 'i')
      : new RegExp(anyOf(`\r\n${delimiters}`));
    this.escaped = escape ? new RegExp(anyOf(escape + (quote || `\r\n${delimiters}`)), 'g') : undefined;
  }

  header(): string {
    return this.row(this.headers.map((header) => header || undefined));
  }

  row(cells: readonly Cell[]): string {
    const { delimiter, dialect } = this;
    const { quote, nullValue = '' } = dialect;
    // Readers pass over a blank line. The quotes make it a row.
    if (cells.every((cell) => isBlank(cell === null ? nullValue : (cell ?? ''), dialect))) {
      if (!quote) throw NO_VALUES;
      return quote + quote + delimiter.repeat(cells.length - 1);
    }
    const join = (quotesAll: boolean): string =>
      cells
        .map((cell, position) =>
          cell === null ? nullValue : cell === undefined ? '' : this.text(cell, position, quotesAll),
        )
        .join(delimiter);
    const line = join(false);
    // A second pair of quotes shows that they are no text.
    return looksMerged(line, delimiter, cells.length) && quote ? join(true) : line;
  }

  private text(cell: string, position: number, quotesAll: boolean): string {
    const { quote } = this.dialect;
    const text = this.escaped ? cell.replace(this.escaped, (character) => this.escape(character)) : cell;
    const misread = readsAsData(
      position === 0 || quote ? text : undefined,
      quote ? cell : text,
      this.dialect,
    );
    if (quote) {
      if (!quotesAll && !misread && !this.needsQuotes.test(cell)) return text;
      return quote + (this.escaped ? text : text.split(quote).join(quote + quote)) + quote;
    }
    const problem = !this.escaped && this.needsQuotes.test(cell) ? NEEDS_QUOTES : misread;
    if (problem) throw problem.at([this.headers[position]]);
    return text;
  }

  private escape(character: string): string {
    const { escape } = this.dialect;
    const letter = Object.keys(ESCAPED_LETTERS).find(
      (key) => escape === '\\' && ESCAPED_LETTERS[key] === character,
    );
    return escape + (letter ?? character);
  }
}
