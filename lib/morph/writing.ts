import { LateValues } from '../engine/late-values';
import { WriteRun } from '../engine/write-run';
import { writerOf } from '../engine/writers';
import type { Writer } from '../engine/contract';
import { INPUT, INSTANCE } from '../plan/modes';
import { type Class, isNothing } from '../values/objects';
import { type CallOptions, type MorphDefaults, settingsOf } from './call-options';
import { orOriginal } from './originals';
import { PlanCache } from './plan-cache';
import { classFor } from './targets';

export const DUMPS = new PlanCache({ mode: INPUT, io: 'output' }, writerOf);
export const PLAIN_COPIES = new PlanCache({ mode: INSTANCE, io: 'output' }, writerOf);

export function write(
  verb: string,
  cache: PlanCache<Writer>,
  given: unknown,
  options: CallOptions | undefined,
  defaults: MorphDefaults,
  late?: LateValues,
): unknown {
  const value = orOriginal(given);
  const settings = settingsOf(defaults.settings, options);
  if (!Array.isArray(value))
    return cache
      .get(classFor(verb, value, options), options, defaults.planOptions)
      .write(value, new WriteRun(settings, late), 1);
  let last: readonly [Class, Writer] | undefined;
  return value.map((item: unknown) => {
    if (isNothing(item)) return null;
    const target = classFor(verb, item, options);
    if (last?.[0] !== target) last = [target, cache.get(target, options, defaults.planOptions)];
    return last[1].write(orOriginal(item), new WriteRun(settings, late), 1);
  });
}

/** Gives the dump, or a promise of it if a `compute` or a `serialize` gave one. */
export function dumpAwaiting(
  verb: string,
  value: unknown,
  options: CallOptions | undefined,
  defaults: MorphDefaults,
): unknown {
  const late = new LateValues();
  const written = write(verb, DUMPS, value, options, defaults, late);
  late.fillLater(written);
  return late.isWaiting ? late.arrive().then(() => written) : written;
}
