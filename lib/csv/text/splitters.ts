import type { Dialect } from '../dialect';
import { EscapedRows } from './escaped-rows';
import { QuotedRows } from './quoted-rows';
import type { RowSplitter } from './rows';

export function splitterFor(delimiter: string, dialect: Dialect): RowSplitter {
  const { quote, escape } = dialect;
  return quote && !escape ? new QuotedRows(delimiter, quote, dialect) : new EscapedRows(delimiter, dialect);
}
