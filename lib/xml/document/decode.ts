import { MorphSchemaError } from '../../issues/errors';
import { Problem } from '../../issues/problem';
import { exceeds } from '../../sources/byte-length';
import {
  createDecoder,
  decodeText,
  markedEncoding,
  type TextInput,
  toBytes,
  unmarkedUtf16,
} from '../../sources/text';
import { scanDeclaration } from './declaration';
import { Scanner } from './scanner';

const DECLARATION_BYTES = 1024;

function tooManyBytes(maxBytes: number): Problem {
  return new Problem('too_large', `is larger than ${maxBytes} bytes`, { maxBytes, option: 'maxBytes' });
}

/** For bytes that are not UTF-16, in which the declaration reads as ASCII. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const scanner = new Scanner(String.fromCharCode(...bytes.subarray(0, DECLARATION_BYTES)));
  const label = scanDeclaration(scanner);
  if (label === undefined) return undefined;
  try {
    const { encoding } = createDecoder(label);
    // A document that was written to a string and then saved as UTF-8 often still says UTF-16.
    return encoding.startsWith('utf-16') ? undefined : encoding;
  } catch (error) {
    if (!(error instanceof MorphSchemaError)) throw error;
    const message = 'declares an encoding that is not known. Name its encoding in the "encoding" option';
    return scanner.refuse('malformed', message, { option: 'encoding' }, scanner.text.indexOf('encoding'));
  }
}

/** The text of a document, or throws a `Problem`. A mark overrules `stated`, which overrules the declaration. */
export function decodeDocument(input: TextInput, stated: string | undefined, maxBytes: number): string {
  if (typeof input === 'string') {
    if (exceeds(input, maxBytes)) throw tooManyBytes(maxBytes);
    return decodeText(input, stated) as string;
  }
  const bytes = toBytes(input);
  if (bytes.length > maxBytes) throw tooManyBytes(maxBytes);
  const encoding = stated ?? markedEncoding(bytes) ?? unmarkedUtf16(bytes) ?? declaredEncoding(bytes);
  const text = decodeText(bytes, encoding);
  if (text instanceof Problem) throw text;
  return text;
}
