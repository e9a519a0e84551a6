import { throwSchemaError } from '../issues/schema-errors';
import { INVALID, type Invalid, Problem } from '../issues/problem';

/** What a rule answers: `true` or nothing to pass; `false`, a message or `invalid(…)` to fail. */
export type Verdict = boolean | string | Invalid | null | undefined | void;

/** A rule of your own. `context` is the call's `context` option; annotate it with your own type. */
export type Validator<Value> = {
  // A method's parameters are compared loosely, which is what lets `context` be annotated.
  validate(value: Value, context: unknown): Verdict | PromiseLike<Verdict>;
}['validate'];

export function problemFrom(
  verdict: unknown,
  label: string,
  whenFalse: Problem = INVALID,
): Problem | undefined {
  if (verdict === true || verdict === undefined || verdict === null) return undefined;
  if (verdict === false || verdict === '') return whenFalse;
  if (typeof verdict === 'string') return new Problem('invalid', verdict);
  if (verdict instanceof Problem) return verdict;
  return throwSchemaError(
    `${label}: a rule returned a value of type ${typeof verdict}. Return true, false, a message or invalid(…).`,
  );
}
