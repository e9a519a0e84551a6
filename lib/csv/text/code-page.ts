const NO_BREAK_SPACE = 0xa0;
const UNASSIGNED = [0x81, 0x8d, 0x8f, 0x90, 0x9d];
/** How UTF-8 starts a Latin or Cyrillic letter. Other pairs, such as `ß“`, occur in Western text too. */
const USUAL_LEADS = [0xc2, 0xc3, 0xc4, 0xc5, 0xd0, 0xd1];

function isContinuation(byte: number): boolean {
  return byte >= 0x80 && byte < 0xc0;
}

/**
 * Any bytes are valid Windows-1252, so a wrong guess never fails by itself. This watches for what Western text
 * does not have: unassigned bytes, UTF-8 sequences, and the runs of high bytes that other scripts make.
 */
export class CodePageWatch {
  /** The high bytes just before the next one, the latest first. */
  private run: number[] = [];

  /** The index of the first byte that speaks against Windows-1252, or -1. */
  objection(bytes: Uint8Array): number {
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index];
      if (byte >= 0x80) {
        this.run = [byte, ...this.run.slice(0, 3)];
        if (UNASSIGNED.includes(byte) || this.endsInUtf8() || this.isForeign()) return index;
      } else if (this.run.length > 0) this.run = [];
    }
    return -1;
  }

  private endsInUtf8(): boolean {
    const [last, second, third] = this.run;
    if (!isContinuation(last)) return false;
    // French puts a no-break space between "é" and "»".
    return (
      USUAL_LEADS.includes(second) ||
      (isContinuation(second) && second !== NO_BREAK_SPACE && third >= 0xe0 && third <= 0xf0)
    );
  }

  private isForeign(): boolean {
    const { run } = this;
    return run.length === 4 && !run.includes(NO_BREAK_SPACE) && new Set(run).size > 2;
  }
}
