import { Problem } from '../../issues/problem';

export function rowTooLarge(maxRowBytes: number, line: number): Problem {
  const message = `has a row of more than ${maxRowBytes} bytes. Close its quote, or raise the "maxRowBytes" option`;
  return new Problem('too_large', message, { maxRowBytes, option: 'maxRowBytes' }, { line });
}
