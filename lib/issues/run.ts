import type { Issue, IssueParams, Messages, PathSegment } from './issue';
import { createIssue, Problem, tooManyIssues } from './problem';

/** The options that may differ from call to call without a new plan. */
export interface RunSettings {
  readonly context: unknown;
  readonly messages: Messages | undefined;
  readonly maxDepth: number;
  readonly maxIssues: number;
  readonly accessor: object | undefined;
}

export const DEFAULT_SETTINGS: RunSettings = {
  context: undefined,
  messages: undefined,
  maxDepth: 128,
  maxIssues: 100,
  accessor: undefined,
};

/** A problem on its way out. Each level puts its own key in front, so valid data never builds a path. */
export interface Finding {
  problem: Problem;
  readonly path: PathSegment[];
  /** The position of the field that placed it last, to restore declaration order. */
  rank: number;
}

export const NO_FINDINGS: readonly Finding[] = [];

/** Messages by issue code, from a field's `message` option. */
export type Wording = Readonly<Record<string, string | undefined>>;

/** With `maxDepth` raised far enough, the stack is the limit that is met first. Any other error is thrown on. */
export function overflowProblem(error: unknown, { maxDepth }: RunSettings): Problem {
  const overflowed = /call stack size|too much recursion/i.test(
    String((error as Error | undefined)?.message),
  );
  if (!overflowed || maxDepth <= DEFAULT_SETTINGS.maxDepth) throw error;
  return new Problem('too_deep', 'is nested more deeply than the call stack allows', { maxDepth });
}

/** The state of one call. */
export class Run {
  readonly findings: Finding[] = [];
  /** The limit that ended the call, if one did. */
  stoppedBy: Problem | undefined = undefined;
  private reported = 0;

  constructor(
    readonly settings: RunSettings,
    /** Whether the caller can wait for an async rule. */
    readonly waits = false,
  ) {}

  report(problem: Problem, wording?: Wording): void {
    const { code, params, details } = problem;
    const message = wording?.[code];
    const worded = typeof message === 'string' ? new Problem(code, message, params, details) : problem;
    this.add({ problem: worded, path: details?.path ? [...details.path] : [], rank: Infinity });
    if (details?.others) for (const other of details.others) this.report(other, wording);
  }

  add(finding: Finding): void {
    if (this.stoppedBy) return;
    if (this.reported++ >= this.settings.maxIssues) {
      this.stoppedBy = tooManyIssues(this.settings.maxIssues);
      return;
    }
    this.findings.push(finding);
    if (finding.problem.code === 'too_deep') this.stoppedBy = finding.problem;
  }

  failedSince(mark: number): boolean {
    return this.findings.length > mark || this.stoppedBy !== undefined;
  }

  /**
   * Puts `path` in front of what was found since `mark`. A flat field adds no level to the input, so its
   * path goes only to findings that have none.
   */
  place(
    mark: number,
    path: readonly PathSegment[],
    rank = Infinity,
    flat = false,
    params?: IssueParams,
  ): void {
    for (let index = mark; index < this.findings.length; index++) {
      const finding = this.findings[index];
      if (!flat || finding.path.length === 0) finding.path.unshift(...path);
      finding.rank = rank;
      if (!params) continue;
      const { code, message, params: own, details } = finding.problem;
      finding.problem = new Problem(code, message, { ...params, ...own }, details);
    }
  }

  /** Removes what was found since `mark`, for a caller that keeps it. It still counts toward the limit. */
  take(mark: number): readonly Finding[] {
    return this.findings.length > mark ? this.findings.splice(mark) : NO_FINDINGS;
  }

  /** Adds copies, since placing changes a finding. */
  replay(findings: readonly Finding[]): void {
    for (const finding of findings) this.add({ ...finding, path: [...finding.path] });
  }

  restoreOrder(mark: number): void {
    const sorted = this.findings.splice(mark).sort((left, right) => left.rank - right.rank || 0);
    for (const finding of sorted) this.findings.push(finding);
  }

  issues(line?: number): Issue[] {
    const { findings, stoppedBy, settings } = this;
    const issues = findings.map(({ problem, path }) => createIssue(problem, path, settings.messages, line));
    if (stoppedBy && !findings.some(({ problem }) => problem.code === stoppedBy.code)) {
      issues.push(createIssue(stoppedBy, [], settings.messages, line));
    }
    return issues;
  }
}
