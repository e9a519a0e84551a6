import { isBareKey } from '../changeset/child-index';
import { computedValue, heldValue, isSpread, valueWriter } from '../engine/interpreted/write';
import { WriteRun } from '../engine/write-run';
import { writerOf } from '../engine/writers';
import { MorphError } from '../issues/errors';
import type { PathSegment } from '../issues/issue';
import { throwSchemaError } from '../issues/schema-errors';
import { createIssue, Problem } from '../issues/problem';
import type { Plan, Step, ValuePlan } from '../plan/model';
import { writingPlanOf } from '../plan/visibility';
import { NOT_LOADED } from '../schema/relations';
import { isNothing, isObject, isRecordLike, readPath, tagOf } from '../values/objects';
import type { Call } from './call';
import { type CellStyle, cellWriter } from './cells/write-cell';
import { writeCheck } from './cells/write-check';
import { arranged, type Column } from './columns';
import type { CellLocator } from './source';
import type { Cell } from './text/joining';

/** One row while it is written. */
interface Draft {
  readonly cells: Cell[];
  readonly style: CellStyle;
  readonly run: WriteRun;
  /** The column at hand, for the path of an issue. */
  header: string;
}

interface Filler {
  fill(value: unknown, draft: Draft): void;
  /** The fields that it may write, by column. */
  readonly fields: ReadonlyMap<number, Step>;
}

const NO_BYTES = new Problem(
  'invalid',
  'has no bytes, and its blank cell would be read back as no value. Write and read it with "blankAsEmpty": false',
  { option: 'blankAsEmpty' },
);

function cellFiller(step: Step, plan: Plan): Filler {
  const { column, header } = step.locator as CellLocator;
  const value = step.value as ValuePlan;
  const [formOf, write] = [valueWriter(value, step, plan, writerOf), cellWriter(step)];
  const check = writeCheck(value);
  const isBytes = value.kind === 'scalar' && value.type.name === 'bytes';
  return {
    fields: new Map([[column, step]]),
    fill(held, draft) {
      draft.header = header;
      const form = formOf ? formOf(held, draft.run, 1) : held;
      // "NaN" would be written, and then refused by every reading.
      if (value.kind === 'scalar' && typeof form === 'number' && !Number.isFinite(form))
        draft.run.refuse(value.type.problem);
      if (isBytes && form === '' && draft.style.blankAsEmpty) draft.run.refuse(NO_BYTES);
      const problem = check?.(held);
      if (problem) draft.run.refuse(problem);
      draft.cells[column] = isNothing(form) ? form : write(form, draft.style);
    },
  };
}

function stepFiller(step: Step, plan: Plan): Filler {
  if (!isSpread(step)) return cellFiller(step, plan);
  const { fill, fields } = objectFiller(step.inline as Plan);
  const split = step.value?.kind === 'aggregate' ? step.value.split : undefined;
  return { fields, fill: split ? (held, draft) => fill(split(held), draft) : fill };
}

/** A dump leaves out a relation that is not loaded. A row cannot, and its blank cells may say that there is no child. */
function heldForRow(step: Step, object: object): unknown {
  const { relation, field, label } = step;
  if (!relation?.orm) return heldValue(step, object);
  const child = relation.read(object);
  if (child !== NOT_LOADED) return child;
  const known = field.options.link ? relation.readKeys(object) : NOT_LOADED;
  if (known !== NOT_LOADED) return withKeysOnly(step, known);
  return field.options.nullable
    ? throwSchemaError(
        `${label} is not loaded, and its blank cells would read back as null. Load the relation, or leave it out with "except".`,
      )
    : undefined;
}

/** Of a row that is not loaded, any other value is only what its constructor has set. */
function withKeysOnly({ inline }: Step, row: unknown): object {
  const keys = inline?.keys ?? [];
  return Object.fromEntries(
    keys.map(({ property }) => [property, isBareKey(row) ? row : readPath(row, [property])]),
  );
}

function fieldsFiller(plan: Plan): Filler {
  const steps = plan.steps.filter(({ included }) => included);
  const fillers = steps.map((step) => stepFiller(step, plan));
  const fields = new Map<number, Step>();
  for (const [column, step] of fillers.flatMap((filler) => [...filler.fields])) {
    const other = fields.get(column);
    if (other) {
      const { header } = step.locator as CellLocator;
      throwSchemaError(
        `${other.label} and ${step.label} are both written to the column "${header}". Give one a "label" or "prefix", or make it writeOnly.`,
      );
    }
    fields.set(column, step);
  }
  return {
    fields,
    fill(object, draft) {
      steps.forEach((step, index) => {
        const held = step.field.options.compute
          ? draft.run.whenThere(
              computedValue(step, object as object, draft.run),
              step.label,
              1,
              (value) => value,
            )
          : heldForRow(step, object as object);
        if (held === null) for (const column of fillers[index].fields.keys()) draft.cells[column] = null;
        else if (held !== undefined) fillers[index].fill(held, draft);
      });
    },
  };
}

function familyOf(plan: Plan): Plan[] {
  return [plan, ...[...(plan.choice?.plans.values() ?? [])].flatMap(familyOf)];
}

function objectFiller(plan: Plan): Filler {
  const variants = new Map(familyOf(plan).map((variant) => [variant, fieldsFiller(variant)]));
  return {
    fields: new Map([...variants.values()].flatMap(({ fields }) => [...fields])),
    fill(object, draft) {
      // A relation may hold an id in place of its row.
      if (!isObject(object)) return;
      const own = writingPlanOf(plan, object);
      if (!variants.has(own)) variants.set(own, fieldsFiller(own));
      variants.get(own)?.fill(object, draft);
    },
  };
}

const fillers = new WeakMap<Plan, Filler>();

function styleOf({ dialect, schema }: Call): CellStyle {
  const { decimal: mark = '.', delimiter, escapeFormulas, format, blankAsEmpty } = dialect;
  // A mark that the class states is known to every reader of that class.
  const doubtful =
    format !== 'fixed' && schema.options.csv?.decimal !== mark && (mark === ',' || delimiter === ';');
  return { mark, doubtful, escapeFormulas, blankAsEmpty };
}

/** Turns objects into the texts of their cells. */
export class RowWriter {
  readonly headers: readonly string[];
  private readonly filler: Filler;
  private readonly style: CellStyle;
  /** For each position the written column, or -1. */
  private readonly order: readonly number[];

  constructor(
    private readonly call: Call,
    places: readonly (Column | undefined)[] = arranged(call.written.matcher.columns),
  ) {
    const { plan, matcher } = call.written;
    this.filler = fillers.get(plan) ?? objectFiller(plan);
    fillers.set(plan, this.filler);
    this.headers = places.map((place) => place?.header ?? '');
    this.order = places.map((place) =>
      matcher.columns.findIndex(
        ({ header, position }) => position === place?.position && header === place?.header,
      ),
    );
    this.style = styleOf(call);
  }

  /** One cell for each of `headers`. `path` leads to the row, for an issue. */
  cells(object: unknown, path: readonly PathSegment[]): Cell[] {
    const { verb, settings } = this.call;
    if (!isRecordLike(object))
      throwSchemaError(`${verb}: a row must be an object, but got ${tagOf(object)}.`);
    // Issues are worded once, below, when they have their whole path.
    const run = new WriteRun(settings.messages ? { ...settings, messages: undefined } : settings);
    const draft: Draft = { cells: [], style: this.style, run, header: '' };
    try {
      this.filler.fill(object, draft);
    } catch (error) {
      if (!(error instanceof MorphError)) throw error;
      throw new MorphError(
        error.issues.map(({ code, message, params }) =>
          createIssue(new Problem(code, message, params), [...path, draft.header], settings.messages),
        ),
      );
    }
    return this.order.map((column) => (column < 0 ? undefined : draft.cells[column]));
  }
}
