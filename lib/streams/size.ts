import { Problem } from '../issues/problem';

export function rowTooLarge(
  maxRowBytes: number,
  line: number,
  remedy = 'Close its quote, or raise',
): Problem {
  const message = `has a row of more than ${maxRowBytes} bytes. ${remedy} the "maxRowBytes" option`;
  return new Problem('too_large', message, { maxRowBytes, option: 'maxRowBytes' }, { line });
}
