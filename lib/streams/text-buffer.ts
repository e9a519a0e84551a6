const MOST_LOOSE_PIECES = 1024;

/** Text that grows in pieces. With `+=`, millions of tiny ones would cost thirty times their size. */
export class TextBuffer {
  length = 0;
  private joined = '';
  private loose: string[] = [];

  add(piece: string): void {
    this.length += piece.length;
    if (this.loose.push(piece) < MOST_LOOSE_PIECES) return;
    this.joined += this.loose.join('');
    this.loose = [];
  }

  /** Empties the buffer. */
  take(): string {
    const text = this.joined + this.loose.join('');
    [this.joined, this.loose, this.length] = ['', [], 0];
    return text;
  }
}
