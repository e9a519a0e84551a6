import { Problem, REQUIRED } from '../../issues/problem';
import type { Run } from '../../issues/run';
import type { ScalarType } from '../../types/contract';
import type { Spelling } from './read-cell';

// Which option would read a cell that its type refuses.

const LONGEST_EXPLAINED = 128;
const PLACEHOLDER =
  /^(?:#?n[/.]?a\.?|n\.?v\.?|k\.?a\.?|not (?:available|applicable)|null|none|nil|unknown|missing|tbd|\\N|#[a-z/0]+[!?])$/i;
const NO_VALUE = /^(?:nan|[+-]?inf(?:inity)?|[-\u2013\u2014.?*]+)$/i;
/** What databases and mainframes write for no date. */
export const ZERO_DATE = /^00[0./: -]{4,24}$/;
const TOTAL = /\b(?:sub)?totals?\b|\bsumme?\b/i;
const MAY_BE_EMPTY = 'If that stands for no value, list it in the "emptyValues" option';
const CHECK_THE_DAY = 'Check that the day exists, and the "dateOrder" option';

function remedyForDate(text: string, { dialect }: Spelling): string {
  if (ZERO_DATE.test(text)) return MAY_BE_EMPTY;
  if (/^\d{5}(?:[.,]\d+)?$/.test(text))
    return `It may be a spreadsheet's count of days: save the column as dates, or convert it in the field's "parse" option`;
  if (/^\d\d?[./-]\d\d?[./-]\d\d(?!\d)/.test(text))
    return dialect.dateOrder
      ? CHECK_THE_DAY
      : `For a year of two digits, set the "dateOrder" option, or if the year comes first the field's "format"`;
  if (/^\d\d?[./-]\d\d?[./-]\d{4}$/.test(text)) return CHECK_THE_DAY;
  if (/^\p{L}+ \p{L}{4,}:? \d+[./-]\d/u.test(text))
    return 'If the row is a note, pass over it with the "skipFooter" or "skipRow" option';
  return /\d/.test(text)
    ? `Give its pattern in the field's "format" option, or convert it in "parse"`
    : `${MAY_BE_EMPTY}. If the row is a note, pass over it with "skipFooter" or "skipRow"`;
}

function remedyFor(text: string, { name }: ScalarType, spelling: Spelling): string | undefined {
  if (spelling.dialect.headers && text === spelling.header)
    return 'Pass over a repeated header with the "skipRow" option';
  if (NO_VALUE.test(text)) return MAY_BE_EMPTY;
  if (TOTAL.test(text)) return 'Pass over a total with the "skipFooter" or "skipRow" option';
  if (name === 'boolean') return `List other words in the field's "trueValues" and "falseValues" options`;
  if (name === 'date' || name === 'datetime') return remedyForDate(text, spelling);
  return /\p{Nd}/u.test(text) ? `Convert any other form in the field's "parse" option` : undefined;
}

/** The type's refusal with a remedy. Where none is known, the text is left to the type. */
export function refusalOf(text: string, type: ScalarType, spelling: Spelling): string | Problem {
  const trimmed = text.length <= LONGEST_EXPLAINED ? text.trim() : '';
  if (trimmed === '') return text;
  const { code, message, params } = type.problem;
  if (PLACEHOLDER.test(trimmed))
    return new Problem(code, `${message}. ${MAY_BE_EMPTY}`, { ...params, option: 'emptyValues' });
  const remedy = remedyFor(trimmed, type, spelling);
  return remedy ? new Problem(code, `${message}. ${remedy}`, params) : text;
}

const REQUIRED_IN_TOTAL = new Problem(
  REQUIRED.code,
  `${REQUIRED.message}. If the row is a total, pass over it with the "skipFooter" or "skipRow" option`,
);

/** A total cannot be dropped unasked, since "Total" is also the name of a payee. But its blank cells can say what to do. */
export function explainTotal(cells: readonly string[], { problems }: Run): void {
  const missing = problems.find(({ problem }) => problem === REQUIRED);
  const label = cells.find((cell) => cell.trim() !== '') ?? '';
  if (missing && label.length <= LONGEST_EXPLAINED && TOTAL.test(label)) missing.problem = REQUIRED_IN_TOTAL;
}
