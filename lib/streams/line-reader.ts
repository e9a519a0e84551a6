import { Problem } from '../issues/problem';
import { binaryProblem } from '../sources/binary';
import { withoutMark } from '../sources/text';
import type { PieceDecoder } from './decoding';
import { LineSplitter, type TakeLine } from './lines';
import type { Piece } from './pieces';

/** Turns the pieces of a file into lines of text. */
export class LineReader {
  private readonly lines: LineSplitter;
  private started = false;

  constructor(
    private readonly decoder: PieceDecoder,
    take: TakeLine,
    /** Is told how long the line is that has no end yet, and throws a `Problem` if that is too long. */
    private readonly checkUnfinished: (length: number, number: number) => void,
  ) {
    this.lines = new LineSplitter((text, ending, number) => {
      const problem = number === 1 ? binaryProblem(text) : undefined;
      if (problem) throw problem;
      take(text, ending, number);
    });
  }

  /** Without a piece, it ends the file. Throws a `Problem` if the rest cannot be read. */
  push(piece: Piece | undefined): void {
    const { lines, decoder } = this;
    const text = typeof piece === 'string' ? piece : decoder.decode(piece);
    lines.push(this.started ? text : withoutMark(text));
    this.started ||= text !== '';
    if (lines.unfinished.length > 0) this.checkUnfinished(lines.unfinished.length, lines.number);
    if (decoder.contradicted !== undefined) {
      lines.releaseReturn();
      throw decoder.faultAt(lines.number);
    }
    if (piece === undefined) lines.end();
  }
}

/** The `Problem` that a step of scanning throws, if it does. */
export function failureOf(scan: () => void): Problem[] | undefined {
  try {
    scan();
    return undefined;
  } catch (error) {
    if (error instanceof Problem) return [error];
    throw error;
  }
}
