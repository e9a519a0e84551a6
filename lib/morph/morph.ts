import { AS_COPY, type Ending, IN_PLACE, patch, patchAsync } from '../changeset/apply';
import { DraftChangeset } from '../changeset/changeset';
import { stage } from '../changeset/stage';
import type { Reader } from '../engine/contract';
import { FAILED, Pending } from '../engine/outcome';
import { readerOf } from '../engine/readers';
import { errorFor, MorphError, unwrap } from '../issues/errors';
import type { Result } from '../issues/issue';
import type { Expectations } from '../issues/mistakes';
import { NOT_A_LIST, Problem } from '../issues/problem';
import { Run } from '../issues/run';
import { describeSchema } from '../output/describe';
import { Filter } from '../output/filter';
import { jsonSchemaOf } from '../output/json-schema/document';
import { INPUT } from '../plan/modes';
import { parseJson } from '../sources/json';
import type { TextInput } from '../sources/text';
import type { JsonSchema } from '../types/contract';
import { type Class, definedIn, type Dictionary } from '../values/objects';
import {
  BUILT_IN,
  type CallOptions,
  CAST_OPTIONS,
  checkCall,
  type Defaults,
  DUMP_OPTIONS,
  FILTER_OPTIONS,
  JSON_OPTIONS,
  JSON_SCHEMA_OPTIONS,
  MORPH_OPTIONS,
  settingsOf,
  shapeOf,
  UPDATE_OPTIONS,
} from './call-options';
import type { Morph as MorphVerbs } from './morph-type';
import { PlanCache } from './plan-cache';
import {
  CASTS,
  classFor,
  classIn,
  CREATIONS,
  read,
  readAsync,
  resultOf,
  type Target,
  VALIDATIONS,
} from './reading';
import { DUMPS, PLAIN_COPIES, write } from './writing';

const UPDATES = new PlanCache({ mode: INPUT, updating: true }, readerOf);

type Options = CallOptions | undefined;

function castVerbs({ shape, settings }: Defaults): Dictionary {
  const readerFor = (
    target: Target,
    options: Options,
    verb = 'Morph.cast',
    expectations = CAST_OPTIONS,
    cache = CASTS,
  ): Reader => {
    checkCall(verb, options, expectations);
    return cache.get(classIn(target), options, shape);
  };
  const readOrThrow = (reader: Reader, target: Target, data: unknown, options: Options): unknown => {
    const run = new Run(settingsOf(settings, options));
    const outcome = read(reader, typeof target !== 'function', data, run);
    if (outcome === FAILED) throw new MorphError(run.issues());
    return outcome;
  };
  const tryCastAsync = async (target: Target, data: unknown, options: Options): Promise<Result<unknown>> =>
    readAsync(readerFor(target, options), Array.isArray(target), data, settingsOf(settings, options));
  return {
    cast: (target: Target, data: unknown, options: Options) =>
      readOrThrow(readerFor(target, options), target, data, options),
    tryCast(target: Target, data: unknown, options: Options) {
      const reader = readerFor(target, options);
      const run = new Run(settingsOf(settings, options));
      return resultOf(read(reader, typeof target !== 'function', data, run), run);
    },
    castAsync: async (target: Target, data: unknown, options: Options) =>
      unwrap(await tryCastAsync(target, data, options)),
    tryCastAsync,
    fromJson(target: Target, json: TextInput, options: Options) {
      const reader = readerFor(target, options, 'Morph.fromJson', JSON_OPTIONS);
      const data = parseJson(json, options?.encoding);
      if (data instanceof Problem) throw errorFor(data, options?.messages ?? settings.messages);
      return readOrThrow(reader, target, data, options);
    },
    create: (target: Class, values: unknown, options: Options) =>
      readOrThrow(
        readerFor(target, options, 'Morph.create', MORPH_OPTIONS, CREATIONS),
        target,
        values,
        options,
      ),
    standard(target: Target, options: Options) {
      const reader = readerFor(target, options, 'Morph.standard');
      const converter =
        (io: 'input' | 'output') =>
        (given: { target: string }): JsonSchema =>
          jsonSchema({ shape, settings }, target, {
            ...options,
            io,
            target: given.target as CallOptions['target'],
          });
      const validate = (data: unknown): unknown => {
        const run = new Run(settingsOf(settings, options), true);
        const answer = (outcome: unknown): unknown =>
          outcome === FAILED ? { issues: run.issues() } : { value: outcome };
        const outcome = read(reader, Array.isArray(target), data, run);
        return outcome instanceof Pending ? outcome.promise.then(([late]) => answer(late)) : answer(outcome);
      };
      return {
        '~standard': {
          version: 1,
          vendor: 'class-morph',
          validate,
          jsonSchema: { input: converter('input'), output: converter('output') },
        },
      };
    },
  };
}

function instanceVerbs({ shape, settings }: Defaults): Dictionary {
  const readerFor = (verb: string, cache: PlanCache<Reader>, instance: unknown, options: Options): Reader => {
    checkCall(verb, options, UPDATE_OPTIONS);
    return cache.get(classFor(verb, instance, options), options, shape);
  };
  const patching = (verb: string, ending: Ending): unknown[] => {
    const now = (instance: Dictionary, data: unknown, options: Options): Result<Dictionary> =>
      patch(
        readerFor(verb, UPDATES, instance, options),
        instance,
        data,
        settingsOf(settings, options),
        ending,
      );
    const later = async (
      instance: Dictionary,
      data: unknown,
      options: Options,
    ): Promise<Result<Dictionary>> =>
      patchAsync(
        readerFor(verb, UPDATES, instance, options),
        instance,
        data,
        settingsOf(settings, options),
        ending,
      );
    const nowOrThrow = (instance: Dictionary, data: unknown, options: Options): Dictionary =>
      unwrap(now(instance, data, options));
    const laterOrThrow = async (instance: Dictionary, data: unknown, options: Options): Promise<Dictionary> =>
      unwrap(await later(instance, data, options));
    return [nowOrThrow, now, laterOrThrow, later];
  };
  const [update, tryUpdate, updateAsync, tryUpdateAsync] = patching('Morph.update', IN_PLACE);
  const [merge, tryMerge, mergeAsync, tryMergeAsync] = patching('Morph.merge', AS_COPY);
  return {
    ...{ update, tryUpdate, updateAsync, tryUpdateAsync, merge, tryMerge, mergeAsync, tryMergeAsync },
    validate(instance: unknown, options: Options) {
      const reader = readerFor('Morph.validate', VALIDATIONS, instance, options);
      const run = new Run(settingsOf(settings, options));
      read(reader, false, instance, run);
      return run.issues();
    },
    async validateAsync(instance: unknown, options: Options) {
      const reader = readerFor('Morph.validate', VALIDATIONS, instance, options);
      return (await readAsync(reader, false, instance, settingsOf(settings, options))).issues ?? [];
    },
    changeset(subject: Class | Dictionary, data: unknown, options: Options) {
      const isNew = typeof subject === 'function';
      if (isNew) checkCall('Morph.changeset', options, CAST_OPTIONS);
      const reader = isNew
        ? CASTS.get(subject, options, shape)
        : readerFor('Morph.changeset', UPDATES, subject, options);
      const run = new Run(settingsOf(settings, options), true);
      return new DraftChangeset(
        stage(reader, data, isNew ? undefined : subject, run),
        reader.plan.schema,
        run.settings,
      );
    },
  };
}

function planFor(
  { shape }: Defaults,
  verb: string,
  target: Target,
  options: Options,
  expectations: Expectations,
): Reader['plan'] {
  checkCall(verb, options, expectations);
  return (options?.io === 'output' ? DUMPS : CASTS).get(classIn(target), options, shape).plan;
}

function jsonSchema(defaults: Defaults, target: Target, options: Options): JsonSchema {
  const plan = planFor(defaults, 'Morph.jsonSchema', target, options, JSON_SCHEMA_OPTIONS);
  return jsonSchemaOf(plan, Array.isArray(target), options?.target ?? 'draft-2020-12');
}

function outputVerbs(defaults: Defaults): Dictionary {
  const filtering =
    (verb: string, deep: boolean) =>
    (target: Target, data: unknown, options: Options): unknown => {
      const plan = planFor(defaults, verb, target, options, FILTER_OPTIONS);
      const run = new Run(settingsOf(defaults.settings, options));
      const filter = new Filter(run, { deep, relations: options?.relations ?? true });
      if (!Array.isArray(target)) return filter.root(plan, data);
      if (!Array.isArray(data)) throw errorFor(NOT_A_LIST, run.settings.messages);
      return data.map((item: unknown, index) => filter.root(plan, item, [index]));
    };
  const writing =
    (verb: string, cache: typeof DUMPS) =>
    (value: unknown, options: Options): unknown => {
      checkCall(verb, options, DUMP_OPTIONS);
      return write(verb, cache, value, options, defaults);
    };
  return {
    filter: filtering('Morph.filter', false),
    deepFilter: filtering('Morph.deepFilter', true),
    dump: writing('Morph.dump', DUMPS),
    toPlain: writing('Morph.toPlain', PLAIN_COPIES),
    describe: (target: Class) =>
      describeSchema(CASTS.get(target, undefined, defaults.shape).plan.schema, defaults.shape.naming),
    jsonSchema: (target: Target, options: Options) => jsonSchema(defaults, target, options),
  };
}

function morphWith(defaults: Defaults, given: CallOptions): MorphVerbs {
  const derive = (options: CallOptions): MorphVerbs => {
    checkCall('Morph.with', options ?? null, MORPH_OPTIONS);
    const merged = { ...given, ...definedIn(options) };
    return morphWith({ shape: shapeOf(merged), settings: settingsOf(defaults.settings, options) }, merged);
  };
  return {
    ...castVerbs(defaults),
    ...instanceVerbs(defaults),
    ...outputVerbs(defaults),
    with: derive,
  } as unknown as MorphVerbs;
}

/** The verbs: `cast`, `update`, `dump` and the rest. `Morph.with` gives the same with other defaults. */
export const Morph: MorphVerbs = morphWith(BUILT_IN, {});
export type Morph = MorphVerbs;
