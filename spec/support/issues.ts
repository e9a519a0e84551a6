import { type Issue, MorphError, MorphSchemaError } from 'class-morph';

/** Issues as `path: code`, which is what most tests are about. */
export function brief(found: readonly Issue[] | { readonly issues?: readonly Issue[] }): string[] {
  const issues = Array.isArray(found) ? found : ((found as { issues?: Issue[] }).issues ?? []);
  return issues.map(({ path, code }) => `${path.join('.')}: ${code}`);
}

function thrownBy<Thrown>(kind: new (...parameters: never[]) => Thrown, action: () => unknown): Thrown {
  try {
    action();
  } catch (error) {
    if (error instanceof kind) return error;
    throw error;
  }
  throw new Error(`Expected a ${kind.name}, but nothing was thrown.`);
}

export function issuesOf(action: () => unknown): Issue[] {
  return thrownBy(MorphError, action).issues;
}

/** The message of the MorphSchemaError that the action throws. */
export function mistakeOf(action: () => unknown): string {
  return thrownBy(MorphSchemaError, action).message;
}
