import type { Reader } from '../../engine/contract';
import { readerOf } from '../../engine/readers';
import { unwrap } from '../../issues/errors';
import type { Result } from '../../issues/issue';
import { CREATE } from '../../plan/modes';
import {
  BUILT_IN,
  type CallOptions,
  CAST_OPTIONS,
  checkCall,
  type MorphDefaults,
  MORPH_OPTIONS,
  settingsOf,
} from '../call-options';
import { PlanCache } from '../plan-cache';
import { CASTS, readAwaiting, readOrThrow, tryRead } from '../reading';
import { classIn, type Target } from '../targets';
import type { Verbs } from '../signatures';

function readerFor(target: Target, options: CallOptions | undefined, { planOptions }: MorphDefaults): Reader {
  if (options !== undefined) checkCall('Morph.cast', options, CAST_OPTIONS);
  return CASTS.get(typeof target === 'function' ? target : classIn(target), options, planOptions);
}

export function castWith(defaults: MorphDefaults): Verbs['cast'] {
  return (target, data, options) =>
    readOrThrow(
      readerFor(target, options, defaults),
      typeof target !== 'function',
      data,
      settingsOf(defaults.settings, options),
    );
}

export function tryCastWith(defaults: MorphDefaults): Verbs['tryCast'] {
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

export function castAsyncWith(defaults: MorphDefaults): Verbs['castAsync'] {
  return async (target, data, options) => {
    const result = castAwaiting<never>(target, data, options, defaults);
    return unwrap(result instanceof Promise ? await result : result);
  };
}

export function tryCastAsyncWith(defaults: MorphDefaults): Verbs['tryCastAsync'] {
  return async (target, data, options) => castAwaiting(target, data, options, defaults);
}

const CREATIONS = /* @__PURE__ */ new PlanCache({ mode: CREATE }, readerOf);

export function createWith({ planOptions, settings }: MorphDefaults): Verbs['create'] {
  return (target, values, options) => {
    checkCall('Morph.create', options, MORPH_OPTIONS);
    const reader = CREATIONS.get(classIn(target), options, planOptions);
    return readOrThrow(reader, typeof target !== 'function', values, settingsOf(settings, options));
  };
}

/** Makes an instance from outside data, or with `[Class]` a list of them. */
export const cast: Verbs['cast'] = /* @__PURE__ */ castWith(BUILT_IN);

/** `cast` with a result instead of a throw. */
export const tryCast: Verbs['tryCast'] = /* @__PURE__ */ tryCastWith(BUILT_IN);

/** `cast`, waiting for async rules. */
export const castAsync: Verbs['castAsync'] = /* @__PURE__ */ castAsyncWith(BUILT_IN);

/** `tryCast`, waiting for async rules. */
export const tryCastAsync: Verbs['tryCastAsync'] = /* @__PURE__ */ tryCastAsyncWith(BUILT_IN);

/** Builds an instance from values under property names. */
export const create: Verbs['create'] = /* @__PURE__ */ createWith(BUILT_IN);
