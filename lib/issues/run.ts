import type { Issue, IssueParams, Messages, PathSegment } from './issue';
import { createIssue, Problem, tooManyIssues } from './problem';

/** The options that may differ from call to call without a new plan. */
export interface RunOptions {
  readonly context: unknown;
  readonly messages: Messages | undefined;
  readonly maxDepth: number;
  readonly maxIssues: number;
  readonly accessor: object | undefined;
}

export const DEFAULT_RUN_OPTIONS: RunOptions = {
  context: undefined,
  messages: undefined,
  maxDepth: 128,
  maxIssues: 100,
  accessor: undefined,
};

/** A problem on its way out. Each level puts its own key in front, so valid data never builds a path. */
export interface ReportedProblem {
  problem: Problem;
  readonly path: PathSegment[];
  /** The position of the field that placed it last, to restore declaration order. */
  rank: number;
}

export const NO_PROBLEMS: readonly ReportedProblem[] = [];

/** Messages by issue code, from a field's `message` option. */
export type Wording = Readonly<Record<string, string | undefined>>;

/** With `maxDepth` raised far enough, the stack is the limit that is met first. Any other error is thrown on. */
export function overflowProblem(error: unknown, { maxDepth }: RunOptions): Problem {
  const overflowed = /call stack size|too much recursion/i.test(
    String((error as Error | undefined)?.message),
  );
  if (!overflowed || maxDepth <= DEFAULT_RUN_OPTIONS.maxDepth) throw error;
  return new Problem('too_deep', 'is nested more deeply than the call stack allows', { maxDepth });
}

/** The state of one call. */
export class Run {
  readonly problems: ReportedProblem[] = [];
  /** The limit that ended the call, if one did. */
  stoppedBy: Problem | undefined = undefined;
  /** The existing objects that have been looked at, by plan. The attempts of a union share them with their call. */
  seen: Map<object, Set<unknown>> | undefined = undefined;
  private reported = 0;

  constructor(
    readonly settings: RunOptions,
    /** Whether the caller can wait for an async rule. */
    readonly waits = false,
  ) {}

  report(problem: Problem, wording?: Wording): void {
    const { code, params, details } = problem;
    const message = wording?.[code];
    const worded =
      typeof message === 'string'
        ? new Problem(code, message, params, details && { ...details, sentence: undefined })
        : problem;
    this.add({ problem: worded, path: details?.path ? [...details.path] : [], rank: Infinity });
    if (details?.others) for (const other of details.others) this.report(other, wording);
  }

  add(reported: ReportedProblem): void {
    if (this.stoppedBy) return;
    if (this.reported++ >= this.settings.maxIssues) {
      this.stoppedBy = tooManyIssues(this.settings.maxIssues);
      return;
    }
    this.problems.push(reported);
    if (reported.problem.code === 'too_deep') this.stoppedBy = reported.problem;
  }

  failedSince(mark: number): boolean {
    return this.problems.length > mark || this.stoppedBy !== undefined;
  }

  /**
   * Puts `path` in front of what was found since `mark`. A flat field adds no level to the input, so its
   * path goes only to problems that have none.
   */
  place(
    mark: number,
    path: readonly PathSegment[],
    rank = Infinity,
    flat = false,
    params?: IssueParams,
  ): void {
    for (let index = mark; index < this.problems.length; index++) {
      const reported = this.problems[index];
      if (!flat || reported.path.length === 0) reported.path.unshift(...path);
      reported.rank = rank;
      if (!params) continue;
      const { code, message, params: own, details } = reported.problem;
      reported.problem = new Problem(code, message, { ...params, ...own }, details);
    }
  }

  /** Removes what was found since `mark`, for a caller that keeps it. It still counts toward the limit. */
  take(mark: number): readonly ReportedProblem[] {
    return this.problems.length > mark ? this.problems.splice(mark) : NO_PROBLEMS;
  }

  /** Adds copies, since placing changes a problem. */
  replay(problems: readonly ReportedProblem[]): void {
    for (const reported of problems) this.add({ ...reported, path: [...reported.path] });
  }

  restoreOrder(mark: number): void {
    const sorted = this.problems.splice(mark).sort((left, right) => left.rank - right.rank || 0);
    for (const reported of sorted) this.problems.push(reported);
  }

  issues(line?: number): Issue[] {
    const { problems, stoppedBy, settings } = this;
    const issues = problems.map(({ problem, path }) => createIssue(problem, path, settings.messages, line));
    if (stoppedBy && !problems.some(({ problem }) => problem.code === stoppedBy.code)) {
      issues.push(createIssue(stoppedBy, [], settings.messages, line));
    }
    return issues;
  }
}
