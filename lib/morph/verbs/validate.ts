import type { Reader } from '../../engine/contract';
import { readerOf } from '../../engine/readers';
import type { Issue } from '../../issues/issue';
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
import type { UpdateOptions } from '../options';
import { PlanCache } from '../plan-cache';
import { read, readAsync } from '../reading';
import { classFor } from '../targets';

/** The verbs that judge an existing instance. */
export interface ValidateVerbs {
  /** The issues of an existing instance, at any depth. Nothing is coerced or changed. */
  validate<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    options?: UpdateOptions<Instance, Dotted>,
  ): Issue[];
  /** `validate`, waiting for async rules. */
  validateAsync<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    options?: UpdateOptions<Instance, Dotted>,
  ): Promise<Issue[]>;
}

const VALIDATIONS = new PlanCache({ mode: VALIDATE }, readerOf);

function readerFor(
  instance: object,
  options: CallOptions | undefined,
  { planOptions }: MorphDefaults,
): Reader {
  checkCall('Morph.validate', options, UPDATE_OPTIONS);
  return VALIDATIONS.get(classFor('Morph.validate', instance, options), options, planOptions);
}

export function validateWith(defaults: MorphDefaults): ValidateVerbs['validate'] {
  return (instance, options) => {
    const reader = readerFor(instance, options, defaults);
    const run = new Run(settingsOf(defaults.settings, options));
    read(reader, false, instance, run);
    return run.issues();
  };
}

export function validateAsyncWith(defaults: MorphDefaults): ValidateVerbs['validateAsync'] {
  return async (instance, options) => {
    const reader = readerFor(instance, options, defaults);
    return (await readAsync(reader, false, instance, settingsOf(defaults.settings, options))).issues ?? [];
  };
}

/** The issues of an existing instance, at any depth. */
export const validate = /* @__PURE__ */ validateWith(BUILT_IN);

/** `validate`, waiting for async rules. */
export const validateAsync = /* @__PURE__ */ validateAsyncWith(BUILT_IN);
