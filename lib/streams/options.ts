import { type Expectations, FUNCTION, LIMIT, TEXT } from '../issues/option-checks';
import type { Issue } from '../issues/issue';
import type { RunOptions } from '../issues/run';
import { isObject } from '../values/objects';

/** How far reading or writing has come. */
export interface Progress {
  /** The data rows so far, valid or not. */
  readonly rows: number;
  /** The bytes so far. Text is counted as UTF-8. */
  readonly bytes: number;
}

/** The options of every function that goes through a file row by row. `Input` is a bad row as the file has it. */
export interface RowOptions<Input> {
  /** Is given each bad row, and reading goes on. The async functions wait for a promise that it returns. */
  onInvalidRow?(issues: Issue[], input: Input): unknown;
  /** Is called now and then, and once with the totals. */
  onProgress?(progress: Progress): void;
  /** Stops the call, which then throws the signal's reason. */
  signal?: AbortSignal;
  /** The longest row allowed. The default is 8 MB. */
  maxRowBytes?: number;
  /** The encoding of bytes, such as `'utf-8'` or `'windows-1252'`. A byte-order mark overrules it. */
  encoding?: string;
}

export const ROW_OPTIONS: Expectations = {
  onInvalidRow: FUNCTION,
  onProgress: FUNCTION,
  signal: ['an AbortSignal', (value) => isObject(value) && typeof value.throwIfAborted === 'function'],
  maxRowBytes: LIMIT,
  encoding: TEXT,
};

export const DEFAULT_MAX_ROW_BYTES = 8 * 2 ** 20;

/** One call of such a function, with its options checked. */
export interface RowCall<Input> {
  readonly verb: string;
  readonly options: RowOptions<Input>;
  readonly settings: RunOptions;
}
