import type { Reader } from '../../engine/contract';
import { readerOf } from '../../engine/readers';
import { Run } from '../../issues/run';
import { VALIDATE } from '../../plan/modes';
import {
  BUILT_IN,
  type CallOptions,
  checkCall,
  type MorphDefaults,
  settingsOf,
  UPDATE_OPTIONS,
} from '../call-options';
import { PlanCache } from '../plan-cache';
import { read, readAsync } from '../reading';
import { classFor } from '../targets';
import type { Verbs } from '../signatures';

const VALIDATIONS = new PlanCache({ mode: VALIDATE }, readerOf);

function readerFor(
  instance: object,
  options: CallOptions | undefined,
  { planOptions }: MorphDefaults,
): Reader {
  checkCall('Morph.validate', options, UPDATE_OPTIONS);
  return VALIDATIONS.get(classFor('Morph.validate', instance, options), options, planOptions);
}

export function validateWith(defaults: MorphDefaults): Verbs['validate'] {
  return (instance, options) => {
    const reader = readerFor(instance, options, defaults);
    const run = new Run(settingsOf(defaults.settings, options));
    read(reader, false, instance, run);
    return run.issues();
  };
}

export function validateAsyncWith(defaults: MorphDefaults): Verbs['validateAsync'] {
  return async (instance, options) => {
    const reader = readerFor(instance, options, defaults);
    return (await readAsync(reader, false, instance, settingsOf(defaults.settings, options))).issues ?? [];
  };
}

/** The issues of an existing instance, at any depth. */
export const validate: Verbs['validate'] = /* @__PURE__ */ validateWith(BUILT_IN);

/** `validate`, waiting for async rules. */
export const validateAsync: Verbs['validateAsync'] = /* @__PURE__ */ validateAsyncWith(BUILT_IN);
