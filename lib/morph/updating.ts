import { CompiledUpdate } from '../changeset/compiled-update';
import type { Reader } from '../engine/contract';
import { readerOf } from '../engine/readers';
import { INPUT } from '../plan/modes';
import { type CallOptions, checkCall, type MorphDefaults, UPDATE_OPTIONS } from './call-options';
import { PlanCache } from './plan-cache';
import { classFor } from './targets';

/** The two ways to update by one plan: generated code for the plainest updates, and drafts for all. */
export interface Updater {
  readonly compiled: CompiledUpdate;
  readonly reader: Reader;
}

const UPDATES = new PlanCache<Updater>({ mode: INPUT, updating: true }, (plan) => ({
  compiled: new CompiledUpdate(plan),
  reader: readerOf(plan),
}));

export function updaterFor(
  verb: string,
  instance: unknown,
  options: CallOptions | undefined,
  { planOptions }: MorphDefaults,
): Updater {
  checkCall(verb, options, UPDATE_OPTIONS);
  return UPDATES.get(classFor(verb, instance, options), options, planOptions);
}
