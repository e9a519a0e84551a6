import type { CastOptions } from '../morph/options';
import type { CsvDialect } from '../schema/options';
import type { Progress, RowOptions } from '../streams/options';

/** How far reading or writing has come. */
export type CsvProgress = Progress;

/**
 * The options of every CSV function. One object serves both directions, and each ignores what belongs to the
 * other. A call's option wins over `@Schema({ csv })`.
 */
export interface CsvOptions<Instance = unknown, Dotted extends string = string>
  extends Omit<CastOptions<Instance, Dotted>, 'accessor' | 'coerce'>, CsvDialect, RowOptions<string[]> {}

/** The options as the library sees them, whatever the class. */
export type AnyCsvOptions = Omit<CsvOptions, 'only' | 'except'> & {
  only?: readonly string[];
  except?: readonly string[];
};
