import { MorphSchemaError } from '../../issues/errors';
import { createDecoder, markedEncoding, unmarkedUtf16 } from '../../sources/text';
import { PieceDecoder } from '../../streams/decoding';
import { failureOf } from '../../streams/line-reader';
import { concatenate } from '../../streams/pieces';
import { scanDeclaration } from './declaration';
import { Scanner } from './scanner';

const DECLARATION_BYTES = 1024;
const GREATER = 0x3e;

/** For bytes that are not UTF-16, in which the declaration reads as ASCII. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const scanner = new Scanner(
    String.fromCharCode(...bytes.subarray(0, DECLARATION_BYTES)).replace(/\r\n?/g, '\n'),
  );
  scanner.skipSpace();
  let label: string | undefined;
  // A bad declaration is reported later, when all of it is there.
  failureOf(() => void (label = scanDeclaration(scanner)));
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

/** Decodes a document that arrives in pieces. A mark overrules `stated`, which overrules the declaration. */
export class DocumentDecoder {
  private decoder: PieceDecoder | undefined = undefined;
  private head: Uint8Array = new Uint8Array(0);

  constructor(private readonly stated: string | undefined) {}

  /** Set once the bytes contradict this encoding. The text up to there has been returned. */
  get contradicted(): string | undefined {
    return this.decoder?.contradicted;
  }

  /** Without bytes, it ends the text. May throw a `Problem`. */
  decode(piece: Uint8Array | undefined): string {
    if (this.decoder) return this.decoder.decode(piece);
    // A copy, since a source may fill the same memory again.
    const head = (this.head = concatenate(this.head, piece?.slice() ?? new Uint8Array(0)));
    // A first tag without a zero byte is not UTF-16.
    const firstTag = head.subarray(0, head.subarray(0, DECLARATION_BYTES).indexOf(GREATER) + 1);
    const sample = firstTag.length > 0 && !firstTag.includes(0) ? firstTag : head;
    if (sample === head && head.length < DECLARATION_BYTES && piece) return '';
    const encoding =
      this.stated ?? markedEncoding(sample) ?? unmarkedUtf16(sample) ?? declaredEncoding(sample);
    this.decoder = new PieceDecoder(encoding ?? 'utf-8');
    const text = this.decoder.decode(head);
    return piece || this.contradicted ? text : text + this.decoder.decode();
  }
}
