import type { Writer } from '../engine/contract';
import { readerOf } from '../engine/readers';
import { errorFor } from '../issues/errors';
import type { Expectations } from '../issues/mistakes';
import { NOT_A_LIST } from '../issues/problem';
import { overflowProblem, Run, type RunSettings } from '../issues/run';
import { describeSchema, type SchemaDescription } from '../output/describe';
import { Filter } from '../output/filter';
import { jsonSchemaOf } from '../output/json-schema/document';
import type { Plan } from '../plan/model';
import type { JsonSchema } from '../types/contract';
import type { Class, Dictionary } from '../values/objects';
import {
  type CallOptions,
  checkCall,
  type Defaults,
  DUMP_OPTIONS,
  FILTER_OPTIONS,
  JSON_SCHEMA_OPTIONS,
  settingsOf,
  STANDARD_OPTIONS,
} from './call-options';
import type { PlanCache } from './plan-cache';
import { CASTS, classIn, type Target } from './reading';
import { castingValidate, dumpingValidate } from './standard';
import { dumpAwaiting, DUMPS, PLAIN_COPIES, write } from './writing';

function refuseOverflow(error: unknown, settings: RunSettings): never {
  throw errorFor(overflowProblem(error, settings), settings.messages);
}

/** The verbs that give plain data: of a record, of an instance, or about a class. */
export function outputVerbs(defaults: Defaults): Dictionary {
  function planFor(
    verb: string,
    target: Target,
    options: CallOptions | undefined,
    expectations: Expectations,
  ): Plan {
    checkCall(verb, options, expectations);
    return (options?.io === 'output' ? DUMPS : CASTS).get(classIn(target), options, defaults.shape).plan;
  }

  const filtering =
    (verb: string, deep: boolean) =>
    (target: Target, data: unknown, options?: CallOptions): unknown => {
      const plan = planFor(verb, target, options, FILTER_OPTIONS);
      const run = new Run(settingsOf(defaults.settings, options));
      const filter = new Filter(run, { deep, relations: options?.relations ?? true });
      if (Array.isArray(target) && !Array.isArray(data)) throw errorFor(NOT_A_LIST, run.settings.messages);
      try {
        return Array.isArray(target)
          ? (data as unknown[]).map((item, index) => filter.root(plan, item, [index]))
          : filter.root(plan, data);
      } catch (error) {
        return refuseOverflow(error, run.settings);
      }
    };

  const writing =
    (verb: string, cache: PlanCache<Writer>) =>
    (value: unknown, options?: CallOptions): unknown => {
      checkCall(verb, options, DUMP_OPTIONS);
      try {
        return write(verb, cache, value, options, defaults);
      } catch (error) {
        return refuseOverflow(error, settingsOf(defaults.settings, options));
      }
    };

  function jsonSchema(target: Target, options?: CallOptions): JsonSchema {
    const plan = planFor('Morph.jsonSchema', target, options, JSON_SCHEMA_OPTIONS);
    return jsonSchemaOf(plan, Array.isArray(target), options?.target ?? 'draft-2020-12');
  }

  async function dumpAsync(value: unknown, options?: CallOptions): Promise<unknown> {
    checkCall('Morph.dumpAsync', options, DUMP_OPTIONS);
    try {
      return await dumpAwaiting('Morph.dumpAsync', value, options, defaults);
    } catch (error) {
      return refuseOverflow(error, settingsOf(defaults.settings, options));
    }
  }

  function standard(target: Target, options?: CallOptions): object {
    const plan = planFor('Morph.standard', target, options, STANDARD_OPTIONS);
    const dumps = options?.io === 'output';
    const converter =
      (io: 'input' | 'output') =>
      (given: Pick<CallOptions, 'target'>): JsonSchema =>
        jsonSchema(target, { ...options, io, target: given.target });
    const validate = dumps
      ? dumpingValidate(target, options, defaults)
      : castingValidate(readerOf(plan), target, options, defaults);
    const converters = { input: converter(dumps ? 'output' : 'input'), output: converter('output') };
    return { '~standard': { version: 1, vendor: 'class-morph', validate, jsonSchema: converters } };
  }

  return {
    filter: filtering('Morph.filter', false),
    deepFilter: filtering('Morph.deepFilter', true),
    dump: writing('Morph.dump', DUMPS),
    dumpAsync,
    toPlain: writing('Morph.toPlain', PLAIN_COPIES),
    describe: (target: Class): SchemaDescription =>
      describeSchema(CASTS.get(target, undefined, defaults.shape).plan.schema, defaults.shape.naming),
    jsonSchema,
    standard,
  };
}
