import { BUILT_IN, CAST_OPTIONS, type CallOptions, checkCall, settingsOf } from '../morph/call-options';
import type { CastOptions } from '../morph/options';
import { createDecoder } from '../sources/text';
import { ROW_OPTIONS, type RowCall, type RowOptions } from '../streams/options';
import type { Class } from '../values/objects';

/** The options of every JSON Lines function: those of `Morph.cast`, and those for rows. A bad row is shown as its line. */
export interface JsonLinesOptions<Instance = unknown, Dotted extends string = string>
  extends CastOptions<Instance, Dotted>, RowOptions<string> {}

export interface Call extends RowCall<string> {
  readonly target: Class;
  readonly options: CallOptions & RowOptions<string>;
}

const JSON_LINES_OPTIONS = { ...CAST_OPTIONS, ...ROW_OPTIONS };

export function callOf(verb: string, target: Class, options: Call['options'] = {}): Call {
  checkCall(verb, options, JSON_LINES_OPTIONS);
  // An unknown name is a mistake even if the input turns out to be text.
  if (options.encoding !== undefined) createDecoder(options.encoding);
  return { verb, target, options, settings: settingsOf(BUILT_IN.settings, options) };
}
