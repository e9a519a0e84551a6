import type { Reader } from '../../engine/contract';
import { readerOf } from '../../engine/readers';
import { unwrap } from '../../issues/errors';
import type { Result } from '../../issues/issue';
import { CREATE } from '../../plan/modes';
import type { DeepPartial } from '../../schema/instance-types';
import type { Class } from '../../values/objects';
import {
  BUILT_IN,
  type CallOptions,
  CAST_OPTIONS,
  checkCall,
  type MorphDefaults,
  MORPH_OPTIONS,
  settingsOf,
} from '../call-options';
import type { CastOptions, MorphOptions } from '../options';
import { PlanCache } from '../plan-cache';
import { CASTS, readAwaiting, readOrThrow, tryRead } from '../reading';
import { classIn, type Each, type Made, type Target } from '../targets';

/** The verbs that make new instances. */
export interface CastVerbs {
  /**
   * Makes an instance from outside data, or with `[Class]` a list of them.
   * @throws MorphError with every issue, if the data is bad.
   */
  cast<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    data: unknown,
    options?: CastOptions<Each<Given>, Dotted>,
  ): Made<Given>;
  /** `cast` with a result instead of a throw. */
  tryCast<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    data: unknown,
    options?: CastOptions<Each<Given>, Dotted>,
  ): Result<Made<Given>>;
  /** `cast`, waiting for async rules. */
  castAsync<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    data: unknown,
    options?: CastOptions<Each<Given>, Dotted>,
  ): Promise<Made<Given>>;
  /** `tryCast`, waiting for async rules. */
  tryCastAsync<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    data: unknown,
    options?: CastOptions<Each<Given>, Dotted>,
  ): Promise<Result<Made<Given>>>;
  /** Builds an instance from values under property names. A missing enforced field and an unknown key are issues. */
  create<Instance extends object>(
    this: void,
    target: Class<Instance>,
    values: NoInfer<DeepPartial<Instance>>,
    options?: MorphOptions,
  ): Instance;
}

function readerFor(target: Target, options: CallOptions | undefined, { planOptions }: MorphDefaults): Reader {
  if (options !== undefined) checkCall('Morph.cast', options, CAST_OPTIONS);
  return CASTS.get(typeof target === 'function' ? target : classIn(target), options, planOptions);
}

export function castWith(defaults: MorphDefaults): CastVerbs['cast'] {
  return (target, data, options) =>
    readOrThrow(
      readerFor(target, options, defaults),
      typeof target !== 'function',
      data,
      settingsOf(defaults.settings, options),
    );
}

export function tryCastWith(defaults: MorphDefaults): CastVerbs['tryCast'] {
  return (target, data, options) =>
    tryRead(
      readerFor(target, options, defaults),
      typeof target !== 'function',
      data,
      settingsOf(defaults.settings, options),
    );
}

function castAwaiting<Value>(
  target: Target,
  data: unknown,
  options: CallOptions | undefined,
  defaults: MorphDefaults,
): Result<Value> | Promise<Result<Value>> {
  return readAwaiting(
    readerFor(target, options, defaults),
    typeof target !== 'function',
    data,
    settingsOf(defaults.settings, options),
  );
}

export function castAsyncWith(defaults: MorphDefaults): CastVerbs['castAsync'] {
  return async (target, data, options) => {
    const result = castAwaiting<Made<typeof target>>(target, data, options, defaults);
    return unwrap(result instanceof Promise ? await result : result);
  };
}

export function tryCastAsyncWith(defaults: MorphDefaults): CastVerbs['tryCastAsync'] {
  return async (target, data, options) => castAwaiting(target, data, options, defaults);
}

const CREATIONS = /* @__PURE__ */ new PlanCache({ mode: CREATE }, readerOf);

export function createWith({ planOptions, settings }: MorphDefaults): CastVerbs['create'] {
  return (target, values, options) => {
    checkCall('Morph.create', options, MORPH_OPTIONS);
    const reader = CREATIONS.get(classIn(target), options, planOptions);
    return readOrThrow(reader, typeof target !== 'function', values, settingsOf(settings, options));
  };
}

/** Makes an instance from outside data, or with `[Class]` a list of them. */
export const cast = /* @__PURE__ */ castWith(BUILT_IN);

/** `cast` with a result instead of a throw. */
export const tryCast = /* @__PURE__ */ tryCastWith(BUILT_IN);

/** `cast`, waiting for async rules. */
export const castAsync = /* @__PURE__ */ castAsyncWith(BUILT_IN);

/** `tryCast`, waiting for async rules. */
export const tryCastAsync = /* @__PURE__ */ tryCastAsyncWith(BUILT_IN);

/** Builds an instance from values under property names. */
export const create = /* @__PURE__ */ createWith(BUILT_IN);
