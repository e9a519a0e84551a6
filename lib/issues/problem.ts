import { shared } from '../values/package-copies';
import type { Issue, IssueCode, IssueParams, Messages, PathSegment } from './issue';

/** What `invalid()` returns. */
export interface Invalid {
  readonly code: IssueCode;
  readonly message: string;
  readonly params: IssueParams;
  /** Keeps a value that happens to have the three properties above from passing for one. */
  readonly '~invalid': true;
}

export interface ProblemDetails {
  /** Where the fault lies inside the value. */
  readonly path?: readonly PathSegment[];
  readonly cause?: unknown;
  readonly line?: number;
  readonly column?: number;
  /** How class-validator words the fault, if it is one of its rules that found it. */
  readonly sentence?: string;
  /** Further faults in the same value. */
  readonly others?: readonly Problem[];
}

/** A fault that does not know its place yet. Most are made once, so failing allocates next to nothing. */
class OwnProblem implements Invalid {
  declare readonly '~invalid': true;

  constructor(
    readonly code: IssueCode,
    readonly message: string,
    readonly params: IssueParams = {},
    readonly details?: ProblemDetails,
  ) {}

  at(path: readonly PathSegment[]): Problem {
    return new Problem(this.code, this.message, this.params, { ...this.details, path });
  }
}

export type Problem = OwnProblem;
export const Problem = shared('Problem', OwnProblem);

/**
 * Fails a `validate` function, a `@Check` method or a custom type's `cast`. Return it; do not throw it.
 * The issue's code is `invalid` unless you name one of your own.
 * @example validate: (size) => size % 2 === 0 || invalid('must be even', { step: 2 })
 */
export function invalid(message: string, params?: IssueParams, code: IssueCode = 'invalid'): Invalid {
  return new Problem(code, message, params);
}

export const REQUIRED = new Problem('required', 'is required');
export const NOT_NULLABLE = new Problem('not_nullable', 'must not be empty');
export const UNKNOWN_KEY = new Problem('unknown_key', 'is not a known field');
export const INVALID = new Problem('invalid', 'is invalid');

export function wrongType(expected: string, description: string): Problem {
  return new Problem('invalid_type', `must be ${description}`, { expected });
}

export const NOT_AN_OBJECT = wrongType('object', 'an object');
export const NOT_A_LIST = wrongType('list', 'a list');

/** The thrown text is left out of the message because it often quotes the input. */
export function thrown(cause: unknown): Problem {
  return cause instanceof Problem ? cause : new Problem('invalid', INVALID.message, {}, { cause });
}

export function tooDeep(maxDepth: number): Problem {
  return new Problem('too_deep', `is nested more than ${maxDepth} levels deep`, { maxDepth });
}

export function tooManyIssues(maxIssues: number): Problem {
  return new Problem('too_many_issues', `has more than ${maxIssues} issues`, { maxIssues });
}

const worded = shared('sentences', new WeakMap<Issue, Problem>());

/** How class-validator words an issue. `undefined` if it is not one of its own, or `messages` has reworded it. */
export function sentenceOf(issue: Issue): string | undefined {
  const problem = worded.get(issue);
  return problem?.message === issue.message ? problem.details?.sentence : undefined;
}

/** The one place where issues are made. `line` is for a source that knows where the record starts. */
export function createIssue(
  problem: Problem,
  path: PathSegment[],
  messages?: Messages,
  line?: number,
): Issue {
  const { code, message, params, details } = problem;
  const issue: { -readonly [Key in keyof Issue]: Issue[Key] } = {
    path,
    code,
    message,
    params: { ...params },
  };
  if ((line ?? details?.line) !== undefined) issue.line = line ?? details?.line;
  if (details?.column !== undefined) issue.column = details.column;
  if (details && 'cause' in details) Object.defineProperty(issue, 'cause', { value: details.cause });
  if (details?.sentence !== undefined) worded.set(issue, problem);
  if (messages) issue.message = messages(issue) ?? message;
  return issue;
}
