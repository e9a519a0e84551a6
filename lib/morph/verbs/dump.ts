import type { Writer } from '../../engine/contract';
import type { Dictionary } from '../../values/objects';
import {
  BUILT_IN,
  type CallOptions,
  checkCall,
  type MorphDefaults,
  DUMP_OPTIONS,
  refuseOverflow,
  settingsOf,
} from '../call-options';
import type { PlanCache } from '../plan-cache';
import { dumpAwaiting, DUMPS, PLAIN_COPIES, write } from '../writing';
import type { Verbs } from '../signatures';

/** A list for a list, and else one object. The overloads tell the caller which. */
type Either = Dictionary & Dictionary[];

function writing(
  verb: string,
  cache: PlanCache<Writer>,
  defaults: MorphDefaults,
): (value: object, options?: CallOptions) => Either {
  return (value, options) => {
    checkCall(verb, options, DUMP_OPTIONS);
    try {
      return write(verb, cache, value, options, defaults) as Either;
    } catch (error) {
      return refuseOverflow(error, settingsOf(defaults.settings, options));
    }
  };
}

export function dumpWith(defaults: MorphDefaults): Verbs['dump'] {
  return writing('Morph.dump', DUMPS, defaults);
}

export function toPlainWith(defaults: MorphDefaults): Verbs['toPlain'] {
  return writing('Morph.toPlain', PLAIN_COPIES, defaults);
}

export function dumpAsyncWith(defaults: MorphDefaults): Verbs['dumpAsync'] {
  return async (value: object, options?: CallOptions) => {
    checkCall('Morph.dumpAsync', options, DUMP_OPTIONS);
    try {
      return (await dumpAwaiting('Morph.dumpAsync', value, options, defaults)) as Either;
    } catch (error) {
      return refuseOverflow(error, settingsOf(defaults.settings, options));
    }
  };
}

/** An instance or a list as JSON-ready objects under input names: the inverse of `cast`. */
export const dump: Verbs['dump'] = /* @__PURE__ */ dumpWith(BUILT_IN);

/** `dump`, after waiting for each async `compute` and `serialize`. */
export const dumpAsync: Verbs['dumpAsync'] = /* @__PURE__ */ dumpAsyncWith(BUILT_IN);

/** An instance or a list as plain objects under property names, with values as they are. */
export const toPlain: Verbs['toPlain'] = /* @__PURE__ */ toPlainWith(BUILT_IN);
