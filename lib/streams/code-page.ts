const NO_BREAK_SPACE = 0xa0;
const UNASSIGNED = [0x81, 0x8d, 0x8f, 0x90, 0x9d];
/** How UTF-8 starts a Latin or Cyrillic letter. Other pairs, such as `ß“`, occur in Western text too. */
const USUAL_LEADS = [0xc2, 0xc3, 0xc4, 0xc5, 0xd0, 0xd1];

/** German words can have any number of these in a row, and no other script makes a word of the same bytes. */
const UMLAUTS = [0xc4, 0xd6, 0xdc, 0xdf, 0xe4, 0xf6, 0xfc];
/** What follows a word in Windows-1252: an ellipsis, quotes, dashes, a no-break space and trade marks. */
const WORD_ENDS = [0x85, 0x91, 0x92, 0x93, 0x94, 0x96, 0x97, 0x99, NO_BREAK_SPACE, 0xa9, 0xab, 0xae, 0xbb];
const CAPITAL_E_ACUTE = 0xc9;
/** From here on, UTF-8 pairs are letters of scripts that are not mixed with Latin within a word. */
const FIRST_DISTANT_LEAD = 0xd2;

/**
 * Whether bytes that are valid UTF-8 are rather the end of a Western word, as in `NESTLÉ®` or `Fuß“`. As UTF-8
 * they would be a small phonetic letter after capitals, or a lone letter of another script after Latin ones.
 */
export function endsWesternWord(before: string, [lead, second, next = 0]: Uint8Array): boolean {
  if (!WORD_ENDS.includes(second) || next >= 0x80) return false;
  if (lead === CAPITAL_E_ACUTE) return /[A-Z]{2}$/.test(before);
  return lead >= FIRST_DISTANT_LEAD && lead < 0xe0 && /[A-Za-z]{2}$/.test(before);
}

/** `‚ƒ„ˆ‰ŠŒŽ˜Ÿ`, which follow no small letter. They are small letters themselves on a Mac or under DOS. */
const NEVER_AFTER_LETTER = [0x82, 0x83, 0x84, 0x88, 0x89, 0x8a, 0x8c, 0x8e, 0x98, 0x9f];
/** `†‡£±³¶¹¼¾¿`, which stand in no word. They are letters in Central Europe or on a Mac. */
const NEVER_IN_WORD = [0x86, 0x87, 0xa3, 0xb1, 0xb3, 0xb6, 0xb9, 0xbc, 0xbe, 0xbf];
/** `èìø` and `áíýšž`. No Western word has one of each in a row, and Czech has `č`, `ě` and `ř` in the places of the first. */
const [CZECH_ONLY, BESIDE_CZECH] = [
  [0xe8, 0xec, 0xf8],
  [0xe1, 0xed, 0xfd, 0x9a, 0x9e],
];
/** `m³`, as in `Nm³h`. */
const CUBIC_METRE = 0x6db3;
/** `œæ`, the Polish ending `ść`. */
const POLISH_ENDING = 0x9ce6;
/** `þ` stands only before a vowel, `j`, `r` or `v`. Turkish has `ş` in its place, and Lithuanian `ž`. */
const [THORN, AFTER_THORN] = [0xfe, /[aeiouyjrv\xc0-\xff.]/];
const [LOW_QUOTE, OPENING_QUOTE] = [0x82, 0x91];

function isLetter(byte: number): boolean {
  return isSmallLetter(byte | 0x20);
}

function isSmallLetter(byte: number): boolean {
  return byte >= 0x61 && byte <= 0x7a;
}

function isCentralEuropean(first: number, second: number): boolean {
  const isCzech = (one: number, other: number): boolean =>
    CZECH_ONLY.includes(one) && BESIDE_CZECH.includes(other);
  return isCzech(first, second) || isCzech(second, first) || ((first << 8) | second) === POLISH_ENDING;
}

function isContinuation(byte: number): boolean {
  return byte >= 0x80 && byte < 0xc0;
}

/**
 * Any bytes are valid Windows-1252, so a wrong guess never fails by itself. This watches for what Western text
 * does not have: unassigned bytes, UTF-8 sequences, signs within words, and the runs of high bytes that other scripts make.
 */
export class CodePageWatch {
  /** The high bytes just before the next one, the latest first. */
  private run: number[] = [];
  /** The last three bytes, the latest lowest. */
  private recent = 0;
  /** A single quote has been opened, so `‘` may close it. */
  private hasQuote = false;

  /** `before` is the ASCII text in front of the first byte. */
  constructor(before: string) {
    for (const character of before.slice(-3)) this.recent = (this.recent << 8) | character.charCodeAt(0);
  }

  /** The index of the first byte that speaks against Windows-1252, or -1. */
  objection(bytes: Uint8Array): number {
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index];
      const isOdd = (byte >= 0x80 || this.run.length > 0) && this.breaksWord(byte);
      this.recent = ((this.recent << 8) | byte) & 0xffffff;
      if (isOdd) return index;
      if (byte >= 0x80) {
        this.run = [byte, ...this.run.slice(0, 3)];
        if (UNASSIGNED.includes(byte) || this.endsInUtf8() || this.isForeign()) return index;
      } else if (this.run.length > 0) this.run = [];
    }
    return -1;
  }

  private breaksWord(byte: number): boolean {
    const [last, second, third] = [0, 8, 16].map((shift) => (this.recent >> shift) & 0xff);
    if (isCentralEuropean(last, byte)) return true;
    if (last === THORN && isLetter(second)) return !AFTER_THORN.test(String.fromCharCode(byte));
    if (NEVER_AFTER_LETTER.includes(byte) && isSmallLetter(last)) return true;
    if (((second << 8) | last) === CUBIC_METRE) return false;
    if (NEVER_IN_WORD.includes(last)) return isSmallLetter(byte) && isSmallLetter(second) && isLetter(third);
    if (last !== OPENING_QUOTE && last !== LOW_QUOTE) return false;
    // Within a word it is a mistyped apostrophe.
    if (isSmallLetter(second)) return !isLetter(byte) && !this.hasQuote;
    this.hasQuote = true;
    return false;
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
    if (run.length < 4 || run.every((byte) => UMLAUTS.includes(byte))) return false;
    return !run.includes(NO_BREAK_SPACE) && new Set(run).size > 2;
  }
}
