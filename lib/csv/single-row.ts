import { FAILED } from '../engine/outcome';
import { MorphError } from '../issues/errors';
import { TEXTS } from '../issues/option-checks';
import { throwSchemaError } from '../issues/schema-errors';
import type { Problem } from '../issues/problem';
import { Run } from '../issues/run';
import type { Written } from '../streams/writing';
import type { Class } from '../values/objects';
import { Call } from './call';
import { arranged } from './columns';
import type { CsvOptions } from './options';
import { headerProblems, RowReader } from './row-reader';
import { RowWriter } from './row-writer';
import { rowOf } from './text/rows';

function checkTexts({ verb }: Call, name: string, texts: unknown): void {
  const [description, test] = TEXTS;
  if (!test(texts)) throwSchemaError(`${verb}: the ${name} must be ${description}.`);
}

function refuse(problems: readonly Problem[], { settings }: Call): void {
  const run = new Run(settings);
  for (const problem of problems) run.report(problem);
  if (problems.length > 0) throw new MorphError(run.issues());
}

/** The headers that are written for a class, in declaration order. */
export function csvHeaders<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  options?: CsvOptions<NoInfer<Instance>, Dotted>,
): string[] {
  return [...new RowWriter(new Call('csvHeaders', target, options)).headers];
}

/**
 * The cells of one row, without quotes, in the order of `headers` or else of `csvHeaders`. A header that the
 * class does not have gets a blank cell.
 */
export function toRow<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  row: Written<NoInfer<Instance>>,
  headers?: readonly string[],
  options?: CsvOptions<NoInfer<Instance>, Dotted>,
): string[] {
  const call = new Call('toRow', target, options);
  const { nullValue = '' } = call.dialect;
  const writer = new RowWriter(call, headers && call.written.matcher.columns);
  const cells = writer.cells(row, []).map((cell) => (cell === null ? nullValue : (cell ?? '')));
  if (headers === undefined) return cells;
  checkTexts(call, 'headers', headers);
  const { placement, problems } = call.written.matcher.match(headers);
  refuse(
    problems.filter(({ code }) => code === 'ambiguous'),
    call,
  );
  return headers.map((_, position) => cells[placement.positions.indexOf(position)] ?? '');
}

/** A row from `toRow` has no cells for the fields that are never written; a row from a file has. */
function headersFor(call: Call, cells: readonly string[]): readonly string[] {
  const written = arranged(call.written.matcher.columns);
  return cells.length === written.length
    ? written.map((column) => column?.header ?? '')
    : call.headersByPosition;
}

/**
 * Makes an instance from the cells of one row, which are in the order of `headers` or else of the declarations.
 * @throws MorphError whose paths start with the header.
 */
export function fromRow<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  cells: readonly string[],
  headers?: readonly string[],
  options?: CsvOptions<NoInfer<Instance>, Dotted>,
): Instance {
  const call = new Call('fromRow', target, options);
  checkTexts(call, 'cells', cells);
  if (headers !== undefined) checkTexts(call, 'headers', headers);
  const match = call.read.matcher.match(headers ?? headersFor(call, cells));
  refuse(headerProblems(call, match, headers !== undefined), call);
  const run = new Run(call.settings);
  const outcome = new RowReader(call, call.dialect.delimiter, match.placement).read(
    rowOf([...cells], 1),
    run,
  );
  if (outcome === FAILED) throw new MorphError(run.issues());
  return outcome as Instance;
}
