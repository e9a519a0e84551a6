import { type Issue, MorphError, MorphSchemaError } from 'class-morph';
import assert from 'node:assert/strict';

export function brief(issues: readonly Issue[] = []) {
  return issues.map(({ path, code }) => `${path.join('.')}: ${code}`);
}

/** For `assert.throws` and `assert.rejects`: a `MorphError` with just these issues. */
export function refusal(...expected: string[]) {
  return (error: unknown) => {
    if (!(error instanceof MorphError)) throw error;
    assert.deepEqual(brief(error.issues), expected);
    return true;
  };
}

/** For `assert.throws` and `assert.rejects`: a `MorphSchemaError` that says all of this. */
export function mistake(...patterns: RegExp[]) {
  return (error: unknown) => {
    if (!(error instanceof MorphSchemaError)) throw error;
    for (const pattern of patterns) assert.match(error.message, pattern);
    return true;
  };
}
