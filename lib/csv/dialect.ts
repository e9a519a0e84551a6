import {
  among,
  checkOptions,
  COUNT,
  type Expectation,
  type Expectations,
  FLAG,
  FUNCTION,
  LIMIT,
  TEXT,
  TEXTS,
  without,
} from '../issues/option-checks';
import { throwSchemaError, within } from '../issues/schema-errors';
import { CAST_OPTIONS } from '../morph/call-options';
import type { Schema } from '../schema/model';
import type { CsvDialect } from '../schema/options';
import { createDecoder } from '../sources/text';
import { definedIn, isObject } from '../values/objects';

/** In the order in which they are tried. */
export const DELIMITERS = { csv: ',', ssv: ';', tsv: '\t', psv: '|' } as const;

function matching(description: string, pattern: RegExp): Expectation {
  return [description, (value) => typeof value === 'string' && pattern.test(value)];
}

const DIALECT_OPTIONS: Expectations = {
  format: among(...Object.keys(DELIMITERS)),
  delimiter: matching('text without line breaks or double quotes', /^[^\r\n"\ufeff]+$/),
  quote: matching('one character other than white space', /^\S$/),
  headers: FLAG,
  skipLines: COUNT,
  skipWhile: FUNCTION,
  trim: FLAG,
  blankAsEmpty: FLAG,
  emptyValues: TEXTS,
  encoding: TEXT,
  decimal: among('.', ','),
  dateOrder: among('dmy', 'mdy'),
  maxRowBytes: LIMIT,
  lineEnding: among('\n', '\r\n', '\r'),
  bom: FLAG,
  escapeFormulas: FLAG,
};

export const CSV_OPTIONS: Expectations = {
  // Every cell is text, found by its column: there is nothing to access, and no reading without coercion.
  ...without(CAST_OPTIONS, ['accessor', 'coerce']),
  ...DIALECT_OPTIONS,
  onInvalidRow: FUNCTION,
  onProgress: FUNCTION,
  signal: ['an AbortSignal', (value) => isObject(value) && typeof value.throwIfAborted === 'function'],
};

const DEFAULTS = {
  quote: '"',
  headers: true,
  trim: true,
  blankAsEmpty: true,
  maxRowBytes: 8 * 2 ** 20,
  lineEnding: '\n',
  bom: false,
  escapeFormulas: true,
} satisfies CsvDialect;

/** The layout of one file. `delimiter` is missing only if neither it nor `format` was stated. */
export type Dialect = Readonly<CsvDialect & Required<Pick<CsvDialect, keyof typeof DEFAULTS>>>;

export function checkDeclaredDialect({ name, options: { csv = {} } }: Schema): void {
  within(`${name}: @Schema({ csv })`, () => checkOptions(csv, DIALECT_OPTIONS));
}

function delimiterOf({ delimiter, format }: CsvDialect): string | undefined {
  return delimiter ?? (format && DELIMITERS[format]);
}

export function dialectOf({ options: { csv = {} } }: Schema, call: CsvDialect = {}): Dialect {
  const delimiter = delimiterOf(call) ?? delimiterOf(csv);
  const dialect = { ...DEFAULTS, ...definedIn(csv), ...definedIn(call), delimiter };
  if ((delimiter ?? Object.values(DELIMITERS).join('')).includes(dialect.quote))
    throwSchemaError('the options "quote" and "delimiter" must have no character in common.');
  // An unknown name is a mistake even if the input turns out to be text.
  if (dialect.encoding !== undefined) createDecoder(dialect.encoding);
  return dialect;
}

/** Whether a cell holds nothing that reading would keep. */
export function isBlank(cell: string, { trim, blankAsEmpty }: Dialect): boolean {
  return (trim || blankAsEmpty ? cell.trim() : cell) === '';
}
