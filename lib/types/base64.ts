const DIGITS = /^[\w+/-]*={0,2}$/;

/** How many bytes go into one call of `fromCharCode`, whose arguments must fit on the stack. */
const CHUNK = 8192;

/** Either alphabet, with or without padding, as a JSON Schema pattern. */
export const BASE64_PATTERN = '^(?:[\\w+/-]{4})*(?:[\\w+/-]{2}(?:==)?|[\\w+/-]{3}=?)?$';

/** Takes wrapped and indented lines, as mail and XML have them, but no space within a line. */
export function fromBase64(text: string): Uint8Array | undefined {
  const lines = text.split('\n');
  const digits = lines.map((line) => line.trim()).join('');
  if (!DIGITS.test(digits)) return undefined;
  // A query string turns "+" into a space. Without a first or last digit, the rest would pass for other bytes.
  const mustBeWhole = digits.endsWith('=') || text.startsWith(' ') || text.endsWith(' ');
  if (mustBeWhole ? digits.length % 4 !== 0 : digits.length % 4 === 1) return undefined;
  const binary = atob(digits.replaceAll('-', '+').replaceAll('_', '/'));
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

export function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let start = 0; start < bytes.length; start += CHUNK)
    binary += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + CHUNK)) as string;
  return btoa(binary);
}
