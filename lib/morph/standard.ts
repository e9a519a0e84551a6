import type { Reader } from '../engine/contract';
import { FAILED, Pending } from '../engine/outcome';
import { MorphError } from '../issues/errors';
import { createIssue, NOT_A_LIST, NOT_AN_OBJECT, type Problem } from '../issues/problem';
import { Run } from '../issues/run';
import { isNothing, isObject, isThenable } from '../values/objects';
import { type CallOptions, type Defaults, settingsOf } from './call-options';
import { classIn, read, type Target } from './reading';
import { dumpAwaiting } from './writing';

/** A Standard Schema's `validate`. It gives a promise only if it has to wait. */
type Validate = (data: unknown) => unknown;

export function castingValidate(
  reader: Reader,
  target: Target,
  options: CallOptions | undefined,
  defaults: Defaults,
): Validate {
  return (data) => {
    const run = new Run(settingsOf(defaults.settings, options), true);
    const answer = (outcome: unknown): unknown =>
      outcome === FAILED ? { issues: run.issues() } : { value: outcome };
    const outcome = read(reader, Array.isArray(target), data, run);
    return outcome instanceof Pending ? outcome.promise.then(([late]) => answer(late)) : answer(outcome);
  };
}

function isRecord(value: unknown): boolean {
  return isObject(value) && !Array.isArray(value);
}

function shapeProblem(target: Target, data: unknown): Problem | undefined {
  if (!Array.isArray(target)) return isRecord(data) ? undefined : NOT_AN_OBJECT;
  if (!Array.isArray(data)) return NOT_A_LIST;
  const index = data.findIndex((item) => !isNothing(item) && !isRecord(item));
  return index < 0 ? undefined : NOT_AN_OBJECT.at([index]);
}

function asIssues(error: unknown): unknown {
  if (error instanceof MorphError) return { issues: error.issues };
  throw error;
}

export function dumpingValidate(target: Target, options: CallOptions, defaults: Defaults): Validate {
  const call = { ...options, schema: classIn(target) };
  const { messages } = settingsOf(defaults.settings, options);
  return (data) => {
    const problem = shapeProblem(target, data);
    if (problem) return { issues: [createIssue(problem, [...(problem.details?.path ?? [])], messages)] };
    try {
      const value = dumpAwaiting('Morph.standard', data, call, defaults);
      return isThenable(value) ? value.then((late) => ({ value: late }), asIssues) : { value };
    } catch (error) {
      return asIssues(error);
    }
  };
}
