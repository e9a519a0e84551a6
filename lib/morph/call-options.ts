import {
  among,
  ANYTHING,
  checkOptions,
  type Expectations,
  FLAG,
  FUNCTION,
  isLimit,
  isTexts,
  LIMIT,
  TEXT,
  TEXTS,
} from '../issues/option-checks';
import { within } from '../issues/schema-errors';
import { errorFor } from '../issues/errors';
import { DEFAULT_RUN_OPTIONS, overflowProblem, type RunOptions } from '../issues/run';
import type { PlanOptions } from '../plan/model';
import { ACCESSOR, COERCE, NAMING, ORM, TIME_ZONE, UNKNOWN_KEYS } from '../schema/option-tables';
import { isObject } from '../values/objects';
import type { DumpOptions, FilterOptions, JsonOptions, JsonSchemaOptions, MorphOptions } from './options';

/** Any verb's options, as the library sees them. */
export interface CallOptions extends Omit<
  DumpOptions & FilterOptions & JsonOptions & JsonSchemaOptions,
  'only' | 'except'
> {
  only?: readonly string[];
  except?: readonly string[];
}

export const MORPH_OPTIONS: Expectations = {
  unknownKeys: UNKNOWN_KEYS,
  coerce: COERCE,
  stopAtFirst: FLAG,
  naming: NAMING,
  timeZone: TIME_ZONE,
  orm: ORM,
  groups: TEXTS,
  context: ANYTHING,
  accessor: ACCESSOR,
  messages: FUNCTION,
  maxDepth: LIMIT,
  maxIssues: LIMIT,
  jit: FLAG,
};
export const CAST_OPTIONS: Expectations = { ...MORPH_OPTIONS, only: TEXTS, except: TEXTS };
export const JSON_OPTIONS: Expectations = { ...CAST_OPTIONS, encoding: TEXT };
export const UPDATE_OPTIONS: Expectations = { ...CAST_OPTIONS, schema: FUNCTION };
export const DUMP_OPTIONS: Expectations = { ...UPDATE_OPTIONS, excludeId: FLAG, excludeTimestamps: FLAG };
export const FILTER_OPTIONS: Expectations = {
  ...CAST_OPTIONS,
  relations: FLAG,
  io: among('input', 'output'),
};
export const STANDARD_OPTIONS: Expectations = { ...CAST_OPTIONS, io: FILTER_OPTIONS.io };
export const JSON_SCHEMA_OPTIONS: Expectations = {
  ...CAST_OPTIONS,
  io: FILTER_OPTIONS.io,
  target: among('draft-2020-12', 'draft-07', 'openapi-3.0'),
};

/** The options that tend to be written inline come first: looking one up in the table takes as long as a small cast. */
function isFit(name: string, value: unknown, expectations: Expectations): boolean {
  if (name === 'context') return true;
  if (name === 'groups' || ((name === 'only' || name === 'except') && expectations.only !== undefined))
    return isTexts(value);
  if (name === 'maxDepth' || name === 'maxIssues') return isLimit(value);
  return expectations[name]?.[1]?.(value) === true;
}

function isFine(options: unknown, expectations: Expectations): boolean {
  if (!isObject(options) || Array.isArray(options)) return false;
  for (const name in options) {
    const value = options[name];
    if (value === undefined ? !Object.hasOwn(expectations, name) : !isFit(name, value, expectations))
      return false;
  }
  return true;
}

export function checkCall(verb: string, options: unknown, expectations: Expectations): void {
  if (options !== undefined && !isFine(options, expectations))
    within(verb, () => checkOptions(options, expectations));
}

/** A copy that the caller cannot change, and that keeps no `context` alive. */
export function planOptionsOf({
  only,
  except,
  groups,
  naming,
  timeZone,
  orm,
  unknownKeys,
  coerce,
  stopAtFirst,
  jit,
  excludeId,
  excludeTimestamps,
  accessor,
}: CallOptions): PlanOptions {
  const [kept, dropped, named] = [only, except, groups].map((list) => list && [...list]);
  return {
    only: kept,
    except: dropped,
    groups: named,
    naming,
    timeZone,
    orm,
    unknownKeys,
    coerce,
    stopAtFirst,
    jit,
    excludeId,
    excludeTimestamps,
    accessor: accessor && true,
  };
}

function sameList(left: readonly string[] | undefined, right: readonly string[] | undefined): boolean {
  if (left === undefined || right === undefined) return left === right;
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}

/** Compared in place, since building a key for each call would cost more than a small cast. */
function sameContent(known: PlanOptions, given: PlanOptions): boolean {
  return (
    sameList(known.only, given.only) &&
    sameList(known.except, given.except) &&
    sameList(known.groups, given.groups) &&
    known.naming === given.naming &&
    known.timeZone === given.timeZone &&
    known.orm === given.orm &&
    known.unknownKeys === given.unknownKeys &&
    known.coerce === given.coerce &&
    known.stopAtFirst === given.stopAtFirst &&
    known.jit === given.jit &&
    known.excludeId === given.excludeId &&
    known.excludeTimestamps === given.excludeTimestamps &&
    (known.accessor === undefined) === (given.accessor === undefined)
  );
}

export function samePlanOptions(known: PlanOptions, given: PlanOptions): boolean {
  return known === given || sameContent(known, given);
}

export const NO_PLAN_OPTIONS: PlanOptions = planOptionsOf({});

export function settingsOf(defaults: RunOptions, options: MorphOptions | undefined): RunOptions {
  if (options === undefined) return defaults;
  return {
    context: options.context === undefined ? defaults.context : options.context,
    messages: options.messages ?? defaults.messages,
    maxDepth: options.maxDepth ?? defaults.maxDepth,
    maxIssues: options.maxIssues ?? defaults.maxIssues,
    accessor: options.accessor ?? defaults.accessor,
  };
}

/** The options of one Morph, split by when they act. */
export interface MorphDefaults {
  readonly planOptions: PlanOptions;
  readonly settings: RunOptions;
}

export const BUILT_IN: MorphDefaults = { planOptions: NO_PLAN_OPTIONS, settings: DEFAULT_RUN_OPTIONS };

/** Throws a full stack as the issue `too_deep`, and any other error as it is. */
export function refuseOverflow(error: unknown, settings: RunOptions): never {
  throw errorFor(overflowProblem(error, settings), settings.messages);
}
