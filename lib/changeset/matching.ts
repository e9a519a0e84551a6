import { EMPTY, Failure, refuseAsync } from '../engine/outcome';
import { readerOf } from '../engine/readers';
import { Problem, REQUIRED } from '../issues/problem';
import { type ReportedProblem, NO_PROBLEMS, type Run } from '../issues/run';
import type { Plan, Step } from '../plan/model';
import { findRaw } from '../plan/routing';
import { isObject } from '../values/objects';
import { ChildIndex } from './child-index';
import { asChildren } from './children';
import { type Reading, readRecordField, type RecordField, takeProblems } from './stage-field';

export const UNKNOWN_CHILD = new Problem('unknown_child', 'does not belong to an existing child');
const DUPLICATE_KEY = new Problem('duplicate_key', 'is the key of an earlier item');

interface KeyPart {
  readonly property: string;
  readonly recordField: RecordField;
  readonly reading: Reading;
}

export interface Match {
  readonly existing: unknown;
  readonly byKey: boolean;
  /** What was read of the key, kept so that no value is cast twice. */
  readonly keys: readonly KeyPart[] | undefined;
  /** Why the record is refused, if it is. */
  readonly problems: readonly ReportedProblem[];
}

/** Reads a key or a version, which staging needs at once, whether or not the call includes it. */
export function readAtOnce(recordField: RecordField, run: Run, depth: number): Reading {
  const reading = readRecordField(
    recordField,
    findRaw(recordField.step, recordField.record, run),
    run,
    depth,
  );
  if (reading.later && reading.outcome === undefined)
    refuseAsync(`The type of the key ${recordField.step.label}`);
  return reading;
}

function readKey(plan: Plan, record: unknown, run: Run, depth: number): KeyPart[] {
  const { slots } = readerOf(plan);
  return plan.keys.map((step) => {
    const recordField = { step, slot: slots[step.index], record };
    return { property: step.property, recordField, reading: readAtOnce(recordField, run, depth) };
  });
}

function refusal(problems: readonly ReportedProblem[]): Match {
  return { existing: undefined, byKey: false, keys: undefined, problems };
}

/** Says which of one relation's existing children each incoming record means. */
export class Matcher {
  private index: ChildIndex | undefined = undefined;

  constructor(
    private readonly relation: Step,
    private readonly current: unknown,
  ) {}

  match(plan: Plan, record: unknown, run: Run, depth: number): Match {
    if (plan.keys.length === 0) return this.keyless(undefined);
    const keys = readKey(plan, record, run, depth);
    const key = keys.map(({ reading }) => (reading.outcome === EMPTY ? undefined : reading.outcome));
    if (key.some((part) => part instanceof Failure))
      return refusal(keys.flatMap(({ reading }) => reading.problems));
    if (!plan.linked && key.every((part) => part === undefined)) return this.keyless(keys);
    if (key.includes(undefined)) return this.refuse(REQUIRED, keys[key.indexOf(undefined)], run);
    this.index ??= new ChildIndex(asChildren(this.relation, this.current), plan.linked);
    const { child, times } = this.index.use(plan.keys, key);
    if (times > 1) return this.refuse(DUPLICATE_KEY, keys[0], run);
    if (child === undefined && !plan.linked && this.relation.field.options.onUnknownKey !== 'create')
      return this.refuse(UNKNOWN_CHILD, keys[0], run);
    return { existing: child, byKey: true, keys, problems: NO_PROBLEMS };
  }

  /** A record without a key means the child of a `@HasOne`, and no child of a `@HasMany`. */
  private keyless(keys: Match['keys']): Match {
    const { current, relation } = this;
    return {
      existing: relation.field.kind === 'hasOne' && isObject(current) ? current : undefined,
      byKey: false,
      keys,
      problems: NO_PROBLEMS,
    };
  }

  private refuse(problem: Problem, { recordField }: KeyPart, run: Run): Match {
    const mark = run.problems.length;
    run.report(problem, this.relation.value?.wording);
    return refusal(takeProblems(recordField, mark, run));
  }
}

export function readingOf(keys: Match['keys'], { property }: Step): Reading | undefined {
  return keys?.find((part) => part.property === property)?.reading;
}
