import { readProperty, writeProperty } from '../values/objects';
import { recognizeAcrossCopies } from '../values/package-copies';
import type { Issue, Messages, Result } from './issue';
import { createIssue, type Problem } from './problem';

const LONGEST_PRINTED_PATH = 200;

function describeIssue({ path, message, line }: Issue): string {
  const place = path.join('.') || '(root)';
  const shortened = place.length > LONGEST_PRINTED_PATH ? `${place.slice(0, LONGEST_PRINTED_PATH)}…` : place;
  return `  ${line === undefined ? '' : `line ${line}: `}${shortened} ${message}`;
}

/**
 * The messages of a result's or a changeset's issues by dotted path, for a form. The root's path is `''`.
 * @example byPath(result.issues) // { 'lines.2.sku': ['is required'] }
 */
export function byPath(issues: readonly Issue[] = []): Record<string, string[]> {
  const messages: Record<string, string[]> = {};
  for (const { path, message } of issues) {
    const key = path.join('.');
    writeProperty(messages, key, [...((readProperty(messages, key) as string[]) ?? []), message]);
  }
  return messages;
}

/** The data is bad. `issues` says where and why. */
export class MorphError extends Error {
  override readonly name = 'MorphError';

  constructor(
    /** Every fault that was found, in declaration order. */
    readonly issues: Issue[],
  ) {
    super(
      [`${issues.length} ${issues.length === 1 ? 'issue' : 'issues'}:`, ...issues.map(describeIssue)].join(
        '\n',
      ),
    );
  }

  /** The messages by dotted path, for a form: `{ 'lines.2.sku': ['is required'] }`. The root's path is `''`. */
  byPath(): Record<string, string[]> {
    return byPath(this.issues);
  }
}

/** The program is wrong, whatever the data: a bad declaration or a bad call. The message names the remedy. */
export class MorphSchemaError extends Error {
  override readonly name = 'MorphSchemaError';
}

recognizeAcrossCopies(MorphError, 'MorphError');
recognizeAcrossCopies(MorphSchemaError, 'MorphSchemaError');

/** The error for a single fault. */
export function errorFor(problem: Problem, messages?: Messages): MorphError {
  return new MorphError([createIssue(problem, [...(problem.details?.path ?? [])], messages)]);
}

export function unwrap<Value>(result: Result<Value>): Value {
  if (result.ok) return result.value;
  throw new MorphError(result.issues);
}
