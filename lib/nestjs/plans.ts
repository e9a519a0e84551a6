import type { CallOptions } from '../morph/call-options';
import { CASTS } from '../morph/reading';
import { DUMPS } from '../morph/writing';
import { plansBelow } from '../output/json-schema/reach';
import type { Plan } from '../plan/model';
import type { Class } from '../values/objects';
import { refuseNestMappedType } from './mapped-types';
import type { Settings } from './settings';

export type Direction = 'input' | 'output';

const approved = new WeakSet<Plan>();

/** The plan by which a class is read or written. Throws for any mistake in it or in the classes below it. */
export function planOf(target: Class, direction: Direction, settings: Settings, call?: CallOptions): Plan {
  refuseNestMappedType(target);
  const { plan } = (direction === 'input' ? CASTS : DUMPS).get(target, call, settings.shape);
  if (approved.has(plan)) return plan;
  const reached = new Set([plan]);
  for (const above of reached) {
    refuseNestMappedType(above.schema.target);
    for (const below of plansBelow(above)) reached.add(below);
  }
  approved.add(plan);
  return plan;
}
