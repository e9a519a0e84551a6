import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import type { Reader } from '../../engine/contract';
import { readerOf } from '../../engine/readers';
import { MorphError } from '../../issues/errors';
import type { Result } from '../../issues/issue';
import { createIssue, NOT_A_LIST, NOT_AN_OBJECT, type Problem } from '../../issues/problem';
import type { DeepPartial, InputOf, OutputOf } from '../../schema/instance-types';
import type { JsonSchema } from '../../types/contract';
import { isNothing, isObject, isThenable } from '../../values/objects';
import {
  BUILT_IN,
  type CallOptions,
  type MorphDefaults,
  settingsOf,
  STANDARD_OPTIONS,
} from '../call-options';
import type { CastOptions } from '../options';
import { planFor } from '../plan-for';
import { readAwaiting } from '../reading';
import { classIn, type Each, type Like, type Made, type Target } from '../targets';
import { dumpAwaiting } from '../writing';
import { jsonSchemaWith } from './describe';

/** What `Morph.standard` returns: a Standard Schema and a Standard JSON Schema. */
export interface MorphStandardSchema<Output, Input = unknown> {
  readonly '~standard': StandardSchemaV1.Props<Input, Output> & StandardJSONSchemaV1.Props<Input, Output>;
}

/** The verb that hands a class to other libraries. */
export interface StandardVerbs {
  /** A Standard Schema that casts, and whose input is typed: by property names, or by the second type argument. */
  standard<
    const Given extends Target,
    Input = Like<Given, InputOf<Each<Given>>>,
    const Dotted extends string = string,
  >(
    this: void,
    target: Given,
    options: CastOptions<Each<Given>, Dotted> & { io: 'input' },
  ): MorphStandardSchema<Made<Given>, NoInfer<Input>>;
  /** A Standard Schema that dumps, for tRPC's `.output()`. The second type argument names the type of the dump. */
  standard<
    const Given extends Target,
    Output = Like<Given, OutputOf<Each<Given>>>,
    const Dotted extends string = string,
  >(
    this: void,
    target: Given,
    options: CastOptions<Each<Given>, Dotted> & { io: 'output' },
  ): MorphStandardSchema<NoInfer<Output>, Like<Given, DeepPartial<Each<Given>>>>;
  /** The class as a Standard Schema and Standard JSON Schema, for tRPC, Hono, Nest and form libraries. */
  standard<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    options?: CastOptions<Each<Given>, Dotted>,
  ): MorphStandardSchema<Made<Given>>;
}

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

export function standardWith(defaults: MorphDefaults): StandardVerbs['standard'] {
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
export const standard = /* @__PURE__ */ standardWith(BUILT_IN);
