import {
  among,
  checkOptions,
  COUNT,
  either,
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
import { DEFAULT_MAX_ROW_BYTES, ROW_OPTIONS } from '../streams/options';
import { definedIn } from '../values/objects';

/** In the order in which they are tried. */
export const DELIMITERS = { csv: ',', ssv: ';', tsv: '\t', psv: '|' } as const;

function matching(description: string, pattern: RegExp): Expectation {
  return [description, (value) => typeof value === 'string' && pattern.test(value)];
}

const CHARACTER = matching('one character other than white space', /^\S$/);

const DIALECT_OPTIONS: Expectations = {
  format: among(...Object.keys(DELIMITERS), 'fixed'),
  delimiter: matching('text without line breaks or double quotes', /^[^\r\n"\ufeff]+$/),
  quote: either(CHARACTER, among(false)),
  escape: CHARACTER,
  comment: matching('text on one line', /^[^\r\n]+$/),
  skipRow: FUNCTION,
  skipFooter: COUNT,
  extraCells: among('error', 'ignore'),
  percent: among('fraction', 'points'),
  nullValue: matching(
    'text without line breaks, quotes or white space around it',
    /^(?!\s)[^\r\n"]*(?<!\s)$/,
  ),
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
  ...ROW_OPTIONS,
};

const DEFAULTS = {
  quote: '"',
  headers: true,
  trim: true,
  blankAsEmpty: true,
  maxRowBytes: DEFAULT_MAX_ROW_BYTES,
  lineEnding: '\n',
  bom: false,
  escapeFormulas: true,
} satisfies CsvDialect;

/** A fixed-width file mostly has no header, and no spreadsheet runs it. */
const FIXED_DEFAULTS = { ...DEFAULTS, headers: false, escapeFormulas: false };

/** The layout of one file. `delimiter` is missing only if neither it nor `format` was stated. */
export type Dialect = Readonly<
  CsvDialect &
    Required<Pick<CsvDialect, keyof typeof DEFAULTS>> & {
      /** The options as the class and the call gave them, without defaults. */
      stated: CsvDialect;
    }
>;

export function checkDeclaredDialect({ name, options: { csv = {} } }: Schema): void {
  within(`${name}: @Schema({ csv })`, () => checkOptions(csv, DIALECT_OPTIONS));
}

function delimiterOf({ delimiter, format }: CsvDialect): string | undefined {
  return delimiter ?? (format && DELIMITERS[format === 'fixed' ? 'csv' : format]);
}

function checkMarks({ delimiter, quote, escape, nullValue, comment }: Dialect): void {
  const delimiters = delimiter ?? Object.values(DELIMITERS).join('');
  for (const [name, mark] of Object.entries({ quote, escape }))
    if (mark && delimiters.includes(mark))
      throwSchemaError(`the options "${name}" and "delimiter" must have no character in common.`);
  if (nullValue?.includes(delimiter ?? DELIMITERS.csv) || (comment && nullValue?.startsWith(comment)))
    throwSchemaError('the option "nullValue" must not hold the delimiter, or start as a comment does.');
  if (quote && comment?.startsWith(quote))
    throwSchemaError('the option "comment" must not start with the quote.');
}

export function dialectOf({ options: { csv = {} } }: Schema, call: CsvDialect = {}): Dialect {
  const delimiter = delimiterOf(call) ?? delimiterOf(csv);
  const stated = { ...definedIn(csv), ...definedIn(call) };
  const { format } = delimiterOf(call) === undefined ? csv : call;
  // To escape a quote by a quote is the default.
  const escape = stated.escape === (stated.quote ?? DEFAULTS.quote) ? undefined : stated.escape;
  const dialect = {
    ...(format === 'fixed' ? FIXED_DEFAULTS : DEFAULTS),
    ...stated,
    delimiter,
    format,
    escape,
    stated,
  };
  checkMarks(dialect);
  // An unknown name is a mistake even if the input turns out to be text.
  if (dialect.encoding !== undefined) createDecoder(dialect.encoding);
  return dialect;
}

/** Whether a cell holds nothing that reading would keep. */
export function isBlank(cell: string, { trim, blankAsEmpty }: Dialect): boolean {
  return (trim || blankAsEmpty ? cell.trim() : cell) === '';
}
