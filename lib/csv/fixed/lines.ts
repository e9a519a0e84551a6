import { Problem } from '../../issues/problem';
import type { Dialect } from '../dialect';
import { type Cell, NO_VALUES, readsAsData, type RowJoiner } from '../text/joining';
import { charactersOf, padded, type Slot, unpadded } from './slots';

function problemIn(text: string, slot: Slot, dialect: Dialect): Problem | undefined {
  const { width } = slot;
  if (charactersOf(text).length > width)
    return new Problem('too_big', `must have at most ${width} characters to fit its "width"`, {
      width,
      option: 'width',
    });
  if (/[\r\n]/.test(text))
    return new Problem('invalid', 'has a line break, which a fixed-width file cannot hold');
  const read = unpadded(padded(text, slot), slot);
  // A number is the same without its leading zeros.
  if (slot.isNumber && slot.isRight && slot.pad === '0') return undefined;
  if (read === text || (dialect.trim && read.trim() === text.trim())) return undefined;
  return new Problem('invalid', 'would lose the characters that look like its "pad"', { option: 'pad' });
}

/** Joins cells into the lines of a fixed-width file. */
export function fixedJoiner(slots: readonly Slot[], headers: readonly string[], dialect: Dialect): RowJoiner {
  const positions = slots.map(({ header }) => (header === undefined ? -1 : headers.indexOf(header)));
  const textOf = (cell: Cell, slot: Slot, isFirst: boolean): string => {
    const text = cell === null ? (dialect.nullValue ?? '') : (cell ?? '');
    const problem =
      problemIn(text, slot, dialect) ??
      (cell ? readsAsData(isFirst ? padded(text, slot) : undefined, text, dialect) : undefined);
    if (problem) throw problem.at([slot.header as string]);
    return padded(text, cell === null ? { ...slot, pad: ' ' } : slot);
  };
  return {
    // A header is only a label here, and may be cut.
    header: () =>
      slots
        .map((slot, index) =>
          padded([...(headers[positions[index]] ?? '')].slice(0, slot.width).join(''), { ...slot, pad: ' ' }),
        )
        .join(''),
    row(cells) {
      const line = slots.map((slot, index) => textOf(cells[positions[index]], slot, index === 0)).join('');
      if (line.trim() === '') throw NO_VALUES;
      return line;
    },
  };
}
