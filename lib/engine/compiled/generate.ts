import { canCompile } from '../../codegen/compile';
import type { Plan } from '../../plan/model';

/** What `generate` makes, or `undefined` if the options or the runtime forbid generated code. */
export function ifAllowed<Generated>({ planner }: Plan, generate: () => Generated): Generated | undefined {
  if (planner.merged.jit === false || !canCompile()) return undefined;
  try {
    return generate();
  } catch (error) {
    if (canCompile()) throw error;
    return undefined;
  }
}
