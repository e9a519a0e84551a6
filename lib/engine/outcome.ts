import { throwSchemaError } from '../issues/schema-errors';
import type { Problem } from '../issues/problem';
import type { Run, Wording } from '../issues/run';
import { ignore, isThenable } from '../values/objects';

/** What a reader returns when it has no finished value. */
export class NoValue {
  declare private readonly brand: never;
}

export const EMPTY = new NoValue();

/** The issues are in the run. `value` is set if the cast worked and only rules failed. */
export class Failure extends NoValue {
  constructor(readonly value: unknown) {
    super();
  }
}

export const FAILED = new Failure(undefined);

export function isValue(outcome: unknown): boolean {
  return typeof outcome === 'object' ? !(outcome instanceof NoValue) : outcome !== undefined;
}

export function fail(run: Run, problem: Problem, wording?: Wording): Failure {
  run.report(problem, wording);
  return FAILED;
}

/** In a list, so that a value with a `then` is not taken for a promise. */
type Boxed = readonly [outcome: unknown];

/** An outcome that waits for an async rule. It lets one set of readers serve the sync and the async verbs. */
export class Pending extends NoValue {
  constructor(
    readonly promise: Promise<Boxed>,
    /** The value, if it is known and only its rules are awaited. */
    readonly provisional?: unknown,
  ) {
    super();
  }

  chain(next: (outcome: never) => unknown, provisional = this.provisional): Pending {
    return new Pending(
      this.promise.then(([outcome]) => settled(next(outcome as never))),
      provisional,
    );
  }
}

export function settled(outcome: unknown): Boxed | Promise<Boxed> {
  return outcome instanceof Pending ? outcome.promise : [outcome];
}

export function after<Outcome>(outcome: Outcome | Pending, next: (outcome: Outcome) => unknown): unknown {
  return outcome instanceof Pending ? outcome.chain(next) : next(outcome);
}

export function refuseAsync(label: string): never {
  return throwSchemaError(
    `${label} has an async rule, which a sync call cannot wait for. Use the Async form of the call, or for a file its stream.`,
  );
}

/** Hands on what the user's code returned, waiting for it if it is a promise. */
export function awaited(
  result: unknown,
  run: Run,
  label: string,
  next: (result: unknown) => unknown,
): unknown {
  if (!isThenable(result)) return next(result);
  const promise = Promise.resolve(result);
  if (run.waits) return new Pending(promise.then((value) => settled(next(value))));
  // Nobody will look at it, and a rejection that nobody handles ends the process.
  promise.catch(ignore);
  return refuseAsync(label);
}

async function resume(
  waiting: Pending,
  outcomes: unknown[],
  count: number,
  run: Run,
  produce: (index: number) => unknown,
): Promise<Boxed> {
  outcomes.push((await waiting.promise)[0]);
  while (outcomes.length < count && !run.stoppedBy) {
    const outcome = produce(outcomes.length);
    outcomes.push(outcome instanceof Pending ? (await outcome.promise)[0] : outcome);
  }
  return [outcomes];
}

export const LONGEST_PREALLOCATION = 2 ** 20;

/** The outcomes of `count` steps, each started when the last has ended, until a limit stops the run. */
export function inTurn(count: number, run: Run, produce: (index: number) => unknown): unknown[] | Pending {
  // Growing an array costs more than reading a few fields, but a sparse list can claim any length.
  const outcomes = new Array<unknown>(count <= LONGEST_PREALLOCATION ? count : 0);
  for (let index = 0; index < count; index++) {
    if (run.stoppedBy !== undefined) return outcomes.slice(0, index);
    const outcome = produce(index);
    if (run.waits && outcome instanceof Pending)
      return new Pending(resume(outcome, outcomes.slice(0, index), count, run, produce));
    outcomes[index] = outcome;
  }
  return outcomes;
}
