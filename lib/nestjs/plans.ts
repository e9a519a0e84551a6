import { readerOf } from '../engine/readers';
import type { CallOptions } from '../morph/call-options';
import { PlanCache } from '../morph/plan-cache';
import { CASTS } from '../morph/reading';
import { DUMPS } from '../morph/writing';
import { plansFrom } from '../output/json-schema/reach';
import type { Plan } from '../plan/model';
import { ARGUMENTS, TEXT } from '../plan/modes';
import type { Class } from '../values/objects';
import { refuseNestMappedType } from './mapped-types';
import type { Settings } from './settings';

export type Direction = 'input' | 'text' | 'output' | 'arguments';

const PLANS = {
  input: CASTS,
  text: new PlanCache({ mode: TEXT }, readerOf),
  output: DUMPS,
  arguments: new PlanCache({ mode: ARGUMENTS }, readerOf),
};

const approved = new WeakSet<Plan>();

const watchers = new Set<(plan: Plan) => void>();

/** Shows each plan at its first use, until the function that is returned is called. */
export function watchPlans(watcher: (plan: Plan) => void): () => void {
  watchers.add(watcher);
  return () => void watchers.delete(watcher);
}

/** The plan by which a class is read or written. Throws for any mistake in it or in the classes below it. */
export function planOf(target: Class, direction: Direction, settings: Settings, call?: CallOptions): Plan {
  refuseNestMappedType(target);
  const { plan } = PLANS[direction].get(target, call, settings.planOptions);
  if (approved.has(plan)) return plan;
  const reached = plansFrom([plan]);
  for (const { schema } of reached) refuseNestMappedType(schema.target);
  approved.add(plan);
  for (const watcher of watchers) for (const each of reached) watcher(each);
  return plan;
}
