import { type TextInput, toBytes } from '../sources/text';

export type Piece = string | Uint8Array;

/** Small enough for a piece's rows to die young, however large the chunks are. */
const PIECE_LENGTH = 2 ** 15;

export function* piecesOf(chunk: TextInput): Generator<Piece> {
  const whole = typeof chunk === 'string' ? chunk : toBytes(chunk);
  for (let start = 0; start < whole.length; start += PIECE_LENGTH) {
    const end = start + PIECE_LENGTH;
    yield typeof whole === 'string' ? whole.slice(start, end) : whole.subarray(start, end);
  }
}

export function concatenate(left: Uint8Array, right: Uint8Array): Uint8Array {
  if (left.length === 0) return right;
  const both = new Uint8Array(left.length + right.length);
  both.set(left);
  both.set(right, left.length);
  return both;
}
