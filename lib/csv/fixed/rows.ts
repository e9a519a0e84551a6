import { Problem } from '../../issues/problem';
import { exceeds } from '../../sources/byte-length';
import { rowTooLarge } from '../../streams/size';
import type { Dialect } from '../dialect';
import { loosely } from '../headers';
import { type Row, rowOf, type RowSplitter } from '../text/rows';
import { charactersOf, type Slot, unpadded } from './slots';

function tooLong(width: number): Problem {
  const message = `is longer than the ${width} characters of its columns, so its values may have shifted. Check each "width", or set the "extraCells" option to 'ignore'`;
  return new Problem('malformed', message, { width, option: 'extraCells' });
}

function noLineEnds(width: number, line: number): Problem {
  const message = `is one line as long as several records. Put a line end after each ${width} characters`;
  return new Problem('malformed', message, { width }, { line });
}

/** Cuts the lines of a fixed-width file. Its cells are in the order of `headers`. */
export class FixedRows implements RowSplitter {
  readonly unfinished = { length: 0 };
  readonly start = 0;
  private readonly rows: Row[] = [];
  private readonly positions: readonly number[];
  private isFirst = true;
  /** Set while the only line so far is as long as several. */
  private runTogether: Problem | undefined = undefined;

  constructor(
    private readonly slots: readonly Slot[],
    private readonly headers: readonly string[],
    private readonly dialect: Dialect,
  ) {
    this.positions = slots.map(({ header }) => (header === undefined ? -1 : headers.indexOf(header)));
  }

  add(line: string, _: string, number: number): void {
    const { comment, maxRowBytes, extraCells } = this.dialect;
    if (line.trim() === '' || (comment !== undefined && line.startsWith(comment))) return;
    if (exceeds(line, maxRowBytes)) throw rowTooLarge(maxRowBytes, number, 'Raise');
    const characters = charactersOf(line);
    const cut = (from: number, to?: number): string => {
      const part = characters.slice(from, to);
      return typeof part === 'string' ? part : part.join('');
    };
    let offset = 0;
    const texts = this.slots.map(({ width }) => cut(offset, (offset += width)));
    const isSeveral = this.isFirst && characters.length > offset && characters.length % offset === 0;
    this.runTogether = isSeveral && extraCells !== 'ignore' ? noLineEnds(offset, number) : undefined;
    if (this.isHeader(texts)) return;
    const cells = this.headers.map(() => '');
    let fault: Problem | undefined;
    this.slots.forEach((slot, index) => {
      const [text, position] = [texts[index], this.positions[index]];
      if (position < 0) return;
      cells[position] = unpadded(text, slot);
      // Editors remove the spaces at the end of a line, but a number that stops short has lost digits.
      if (slot.isRight && text.length < slot.width && text.trim() !== '')
        fault = new Problem(
          'malformed',
          `ends within the column ${slot.header}, whose "width" is ${slot.width}`,
        );
    });
    if (extraCells !== 'ignore' && cut(offset).trim() !== '') fault = tooLong(offset);
    this.rows.push(rowOf(cells, number, fault));
  }

  /** `skipRow` would drop all the records of such a file for the kind of the first. */
  end(): void {
    if (this.runTogether && this.dialect.skipRow) throw this.runTogether;
  }

  take(): Row[] {
    return this.rows.splice(0);
  }

  /** Unless the options say, a first line is the header if it names every column. */
  private isHeader(texts: readonly string[]): boolean {
    if (!this.isFirst) return false;
    this.isFirst = false;
    const names = ({ header, width }: Slot, index: number): boolean =>
      header === undefined || loosely(texts[index]) === loosely([...header].slice(0, width).join(''));
    return this.dialect.stated.headers ?? this.slots.every(names);
  }
}
