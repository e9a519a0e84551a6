import type { Issue } from '../issues/issue';
import type { CastOptions } from '../morph/options';
import type { CsvDialect } from '../schema/options';

/** How far reading or writing has come. */
export interface CsvProgress {
  /** The data rows so far, valid or not. */
  readonly rows: number;
  /** The bytes so far. Text is counted as UTF-8. */
  readonly bytes: number;
}

/**
 * The options of every CSV function. One object serves both directions, and each ignores what belongs to the
 * other. A call's option wins over `@Schema({ csv })`.
 */
export interface CsvOptions<Instance = unknown, Dotted extends string = string>
  extends Omit<CastOptions<Instance, Dotted>, 'accessor' | 'coerce'>, CsvDialect {
  /** Is given each bad row, and reading goes on. The async functions wait for a promise that it returns. */
  onInvalidRow?(issues: Issue[], cells: string[]): unknown;
  /** Is called now and then, and once with the totals. */
  onProgress?(progress: CsvProgress): void;
  /** Stops the call, which then throws the signal's reason. */
  signal?: AbortSignal;
}

/** The options as the library sees them, whatever the class. */
export type AnyCsvOptions = Omit<CsvOptions, 'only' | 'except'> & {
  only?: readonly string[];
  except?: readonly string[];
};
