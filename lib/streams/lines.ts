import { TextBuffer } from './text-buffer';

export type Line = readonly [text: string, ending: string, number: number];

/** `ending` is the line break as it was written, and `number` counts from 1. */
export type TakeLine = (text: string, ending: string, number: number) => void;

/** Cuts text that arrives in pieces into lines, at LF, CRLF and CR. */
export class LineSplitter {
  /** The number of the line that is not complete yet. */
  number = 1;
  readonly unfinished = new TextBuffer();
  /** A CR at the end of a piece may be half of a CRLF. */
  private heldReturn = false;

  constructor(private readonly take: TakeLine) {}

  push(piece: string): void {
    let text = this.heldReturn ? `\r${piece}` : piece;
    this.heldReturn = text.endsWith('\r');
    if (this.heldReturn) text = text.slice(0, -1);
    let start = 0;
    let feed = text.indexOf('\n');
    let carriage = text.indexOf('\r');
    while (feed >= 0 || carriage >= 0) {
      const atFeed = carriage < 0 || (feed >= 0 && feed < carriage);
      const end = atFeed ? feed : carriage;
      const ending = atFeed ? '\n' : feed === carriage + 1 ? '\r\n' : '\r';
      this.finishLine(text.slice(start, end), ending);
      start = end + ending.length;
      if (feed >= 0 && feed < start) feed = text.indexOf('\n', start);
      if (carriage >= 0 && carriage < start) carriage = text.indexOf('\r', start);
    }
    if (start < text.length) this.unfinished.add(text.slice(start));
  }

  /** No LF can follow any more. */
  releaseReturn(): void {
    if (this.heldReturn) this.finishLine('', '\r');
    this.heldReturn = false;
  }

  end(): void {
    this.releaseReturn();
    const rest = this.unfinished.take();
    // DOS programs, and `copy a+b` to this day, end a file with Ctrl-Z.
    const text = rest.endsWith('\x1a') ? rest.slice(0, -1) : rest;
    if (text !== '') this.finishLine(text, '');
  }

  private finishLine(rest: string, ending: string): void {
    this.take(this.unfinished.length > 0 ? this.unfinished.take() + rest : rest, ending, this.number++);
  }
}
