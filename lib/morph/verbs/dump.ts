import type { Writer } from '../../engine/contract';
import {
  BUILT_IN,
  type CallOptions,
  checkCall,
  type MorphDefaults,
  DUMP_OPTIONS,
  refuseOverflow,
  settingsOf,
} from '../call-options';
import type { DumpOptions } from '../options';
import type { PlanCache } from '../plan-cache';
import type { Written } from '../targets';
import { dumpAwaiting, DUMPS, PLAIN_COPIES, write } from '../writing';

/** The verbs that write instances as plain data. */
export interface DumpVerbs {
  /** A list of instances as plain objects under property names, with values as they are. */
  toPlain<Instance extends object, const Dotted extends string = never>(
    this: void,
    instances: readonly Instance[],
    options?: DumpOptions<Instance, Dotted>,
  ): Written[];
  /** An instance as a plain object under property names, with values as they are. */
  toPlain<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    options?: DumpOptions<Instance, Dotted>,
  ): Written;
  /** A list of instances as JSON-ready objects under input names: the inverse of `cast`. */
  dump<Instance extends object, const Dotted extends string = never>(
    this: void,
    instances: readonly Instance[],
    options?: DumpOptions<Instance, Dotted>,
  ): Written[];
  /** An instance as a JSON-ready object under input names: the inverse of `cast`. */
  dump<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    options?: DumpOptions<Instance, Dotted>,
  ): Written;
  /** `dump` of a list, after waiting for each async `compute` and `serialize`. */
  dumpAsync<Instance extends object, const Dotted extends string = never>(
    this: void,
    instances: readonly Instance[],
    options?: DumpOptions<Instance, Dotted>,
  ): Promise<Written[]>;
  /** `dump`, after waiting for each async `compute` and `serialize`. */
  dumpAsync<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    options?: DumpOptions<Instance, Dotted>,
  ): Promise<Written>;
}

/** A list for a list, and else one object. The overloads tell the caller which. */
type Either = Written & Written[];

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

export function dumpWith(defaults: MorphDefaults): DumpVerbs['dump'] {
  return writing('Morph.dump', DUMPS, defaults);
}

export function toPlainWith(defaults: MorphDefaults): DumpVerbs['toPlain'] {
  return writing('Morph.toPlain', PLAIN_COPIES, defaults);
}

export function dumpAsyncWith(defaults: MorphDefaults): DumpVerbs['dumpAsync'] {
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
export const dump = /* @__PURE__ */ dumpWith(BUILT_IN);

/** `dump`, after waiting for each async `compute` and `serialize`. */
export const dumpAsync = /* @__PURE__ */ dumpAsyncWith(BUILT_IN);

/** An instance or a list as plain objects under property names, with values as they are. */
export const toPlain = /* @__PURE__ */ toPlainWith(BUILT_IN);
