import type { Expectations } from '../issues/option-checks';
import type { Plan } from '../plan/model';
import { type CallOptions, checkCall, type MorphDefaults } from './call-options';
import { CASTS } from './reading';
import { classIn, type Target } from './targets';
import { DUMPS } from './writing';

/** The plan of a cast, or with `io: 'output'` that of a dump, for a verb that takes either. */
export function planFor(
  verb: string,
  target: Target,
  options: CallOptions | undefined,
  expectations: Expectations,
  { planOptions }: MorphDefaults,
): Plan {
  checkCall(verb, options, expectations);
  return (options?.io === 'output' ? DUMPS : CASTS).get(classIn(target), options, planOptions).plan;
}
