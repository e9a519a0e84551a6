import type { Plan } from '../plan/model';
import { booleanType } from '../types/boolean';
import { type Dictionary, isNothing } from '../values/objects';
import { memberOf } from './pointer';

const castFlag = booleanType.caster({ coerce: true, held: false });

/** Whether a child's `removeWhen` flag is ticked or cannot be read. An update deals with both. */
export function isFlagged({ removeWhen }: Plan, record: Dictionary): boolean {
  const flag = removeWhen === undefined ? undefined : memberOf(record, removeWhen);
  return !isNothing(flag) && flag !== '' && castFlag(flag, 0, 0) !== false;
}
