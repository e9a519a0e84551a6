import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import type { Reader } from '../../engine/contract';
import { readerOf } from '../../engine/readers';
import { MorphError } from '../../issues/errors';
import type { Result } from '../../issues/issue';
import { createIssue, NOT_A_LIST, NOT_AN_OBJECT, type Problem } from '../../issues/problem';
import type { JsonSchema } from '../../types/contract';
import { isNothing, isObject, isThenable } from '../../values/objects';
import {
  BUILT_IN,
  type CallOptions,
  type MorphDefaults,
  settingsOf,
  STANDARD_OPTIONS,
} from '../call-options';
import { planFor } from '../plan-for';
import { readAwaiting } from '../reading';
import { classIn, type Target } from '../targets';
import { dumpAwaiting } from '../writing';
import type { MorphStandardSchema, Verbs } from '../signatures';
import { jsonSchemaWith } from './describe';

type Answer = StandardSchemaV1.Result<unknown>;

/** It gives a promise only if it has to wait. */
type Validate = (data: unknown) => Answer | Promise<Answer>;

function answerOf(result: Result<unknown>): Answer {
  return result.ok ? { value: result.value } : { issues: result.issues };
}

function casting(
  reader: Reader,
  target: Target,
  options: CallOptions | undefined,
  defaults: MorphDefaults,
): Validate {
  return (data) => {
    const result = readAwaiting(reader, Array.isArray(target), data, settingsOf(defaults.settings, options));
    return result instanceof Promise ? result.then(answerOf) : answerOf(result);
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

function asIssues(error: unknown): Answer {
  if (error instanceof MorphError) return { issues: error.issues };
  throw error;
}

function dumping(target: Target, options: CallOptions, defaults: MorphDefaults): Validate {
  const call = { ...options, schema: classIn(target) };
  const { messages } = settingsOf(defaults.settings, options);
  return (data) => {
    const problem = shapeProblem(target, data);
    if (problem) return { issues: [createIssue(problem, [...(problem.details?.path ?? [])], messages)] };
    try {
      const value = dumpAwaiting('Morph.standard', data, call, defaults);
      return isThenable(value)
        ? Promise.resolve(value).then((late) => ({ value: late }), asIssues)
        : { value };
    } catch (error) {
      return asIssues(error);
    }
  };
}

export function standardWith(defaults: MorphDefaults): Verbs['standard'] {
  const jsonSchema = jsonSchemaWith(defaults);
  return <Output, Input>(target: Target, options?: CallOptions): MorphStandardSchema<Output, Input> => {
    const plan = planFor('Morph.standard', target, options, STANDARD_OPTIONS, defaults);
    const dumps = options?.io === 'output';
    const converter =
      (io: 'input' | 'output') =>
      (given: StandardJSONSchemaV1.Options): JsonSchema =>
        jsonSchema(target, { ...options, io, target: given.target } as never);
    const validate = dumps
      ? dumping(target, options, defaults)
      : casting(readerOf(plan), target, options, defaults);
    return {
      '~standard': {
        version: 1,
        vendor: 'class-morph',
        validate: validate as StandardSchemaV1.Props<Input, Output>['validate'],
        jsonSchema: { input: converter(dumps ? 'output' : 'input'), output: converter('output') },
      },
    };
  };
}

/** The class as a Standard Schema and Standard JSON Schema, for tRPC, Hono, Nest and form libraries. */
export const standard: Verbs['standard'] = /* @__PURE__ */ standardWith(BUILT_IN);
