/** How much of a file is searched for its headers, from its first byte beyond ASCII. */
export const SAMPLE_BYTES = 2 ** 14;

const WESTERN = 'windows-1252';
/** Of two that fit alike, the first is the more usual. */
const CODE_PAGES = [
  ...[WESTERN, 'windows-1250', 'windows-1251', 'windows-1253', 'windows-1254', 'windows-1255'],
  ...['windows-1256', 'windows-1257', 'windows-874', 'iso-8859-2', 'iso-8859-5', 'iso-8859-7', 'iso-8859-15'],
  ...['koi8-r', 'ibm866', 'macintosh', 'shift_jis', 'euc-jp', 'gbk', 'big5', 'euc-kr'],
];
const CONTROL = /[\u0080-\u009f]/;

export interface CodePage {
  readonly encoding: string;
  /** Whether another code page fits as well, and reads this byte as another letter. */
  readonly isDoubtful: (byte: number) => boolean;
}

/** Empty where the runtime lacks the code page. Unless it streams, Node 20 reads Windows-1252 as Latin-1. */
function decoded(encoding: string, bytes: Uint8Array): string {
  try {
    return new TextDecoder(encoding).decode(bytes, { stream: true });
  } catch {
    return '';
  }
}

function folded(text: string): string {
  return text
    .normalize()
    .toLowerCase()
    .replace(/[ _-]+/g, '');
}

/** Whether the text has the name with other characters in place of those beyond ASCII. */
function hasGarbled(text: string, name: string): boolean {
  const pattern = name.replace(/[^a-z\d]/g, (character) => (character < '\x80' ? '.' : '[\u0080-\uffff]'));
  const hasEnoughAscii = /[a-z].*[a-z].*[a-z]/.test(name);
  return hasEnoughAscii && !text.includes(name) && new RegExp(`(?<![a-z])${pattern}(?![a-z])`).test(text);
}

/** The code page under which the sample has the most of these names. `undefined` if none does better than Windows-1252. */
export function chooseCodePage(
  before: string,
  sample: Uint8Array,
  wanted: readonly string[],
): CodePage | undefined {
  if (wanted.length === 0) return undefined;
  const names = wanted.map(folded);
  const readings = CODE_PAGES.map((encoding) => {
    const text = folded(before + decoded(encoding, sample));
    return { encoding, text, score: names.filter((name) => text.includes(name)).length };
  });
  const [western] = readings;
  const most = Math.max(...readings.map(({ score }) => score));
  if (western.score === most) {
    // A code page that no decoder here knows, such as those of DOS.
    const isGarbled = names.some((name) => hasGarbled(western.text, name));
    return isGarbled ? { encoding: WESTERN, isDoubtful: () => true } : undefined;
  }
  const fitting = readings.filter(({ score }) => score === most);
  const clean = fitting.filter(({ text }) => !CONTROL.test(text));
  const [best, ...rivals] = (clean.length > 0 ? clean : fitting).map(({ encoding }) => encoding);
  const doubtful = Array.from({ length: 256 }, (_, byte) => {
    const [own, ...others] = [best, ...rivals].map((encoding) => decoded(encoding, Uint8Array.of(byte)));
    return (
      byte >= 0x80 && (CONTROL.test(own) || others.some((other) => other !== own && !CONTROL.test(other)))
    );
  });
  return { encoding: best, isDoubtful: (byte) => doubtful[byte] };
}
