/** Does the job on one input. It may return a promise. */
export type Work = (input: never) => unknown;

export interface Target {
  readonly contender: string;
  /** Of several, the fastest counts. */
  readonly peer: string | readonly string[];
  /** The most that the contender's time may be, as a share of the peer's. Without it, the ratio is only shown. */
  readonly atMost?: number;
}

/** A ratio as one run found it. */
export interface Ratio {
  readonly label: string;
  readonly value: number;
  readonly atMost?: number;
}

export interface Job {
  /** Lower case with hyphens; `npm run bench -- <name>` runs just this job. */
  readonly name: string;
  readonly title: string;
  /** Distinct inputs, the same in every process. */
  inputs(): readonly unknown[];
  /** Each runs in a process of its own and loads its library there. The first is the one the others are compared with. */
  readonly contenders: Readonly<Record<string, () => Work | Promise<Work>>>;
  /** What must be equal in every contender's result. By default, the result as JSON with sorted keys. */
  essence?(result: never, contender: string): unknown;
  readonly targets?: readonly Target[];
}

export type Row = readonly [label: string, figure: string];

/** A figure that is not a time for each input, such as a size or a peak of memory. */
export interface Measure {
  readonly name: string;
  readonly title: string;
  /** `long` tells whether the run has `--long`. */
  take(long: boolean): Promise<{ readonly rows: readonly Row[]; readonly ratios?: readonly Ratio[] }>;
}
