import { checkOptions } from '../../issues/option-checks';
import { throwSchemaError, within } from '../../issues/schema-errors';
import type { CallOptions } from '../../morph/call-options';
import { IMPORT_CYCLE } from '../../types/resolve-type';
import { type Class, definedIn } from '../../values/objects';
import { PIPE_OPTIONS, TARGETED_PIPE_OPTIONS } from '../option-tables';
import type { ParameterMetadata } from '../host-types';
import type { MorphPipeOptions } from '../options';
import { Settings } from '../settings';
import { ParameterReader, readerOf, registerReader } from './reader';
import { targetOf } from './target';

function readerFor(parameters: readonly unknown[]): ParameterReader {
  const [first, second] = parameters;
  if (parameters.length > 1 && first === undefined)
    throwSchemaError(`the class is undefined. ${IMPORT_CYCLE}`);
  const target = typeof first === 'function' || Array.isArray(first) ? targetOf(first) : undefined;
  const given = (target ? second : first) ?? {};
  checkOptions(given, target ? TARGETED_PIPE_OPTIONS : PIPE_OPTIONS);
  const { only, except, ...options } = given as CallOptions;
  return new ParameterReader(new Settings(options), target, definedIn({ only, except }));
}

/**
 * Casts bodies, queries and path parameters, and answers bad input with a 400 that lists every issue.
 * `MorphModule.forRoot()` installs one for the whole application.
 */
export class MorphPipe {
  /** Casts each parameter to the type that it is declared with. */
  constructor(options?: MorphPipeOptions);
  /**
   * Casts to the class, primitive or list that is named, with the global pipe's options as defaults. `Object`
   * takes the input unchecked.
   * @example \@Body(new MorphPipe([Line])) lines: Line[]
   */
  constructor(
    target: Class | BigIntConstructor | readonly [Class | BigIntConstructor],
    options?: MorphPipeOptions & { only?: readonly string[]; except?: readonly string[] },
  );
  constructor(...parameters: unknown[]) {
    registerReader(
      this,
      within('MorphPipe', () => readerFor(parameters)),
    );
  }

  /** Called by Nest for each parameter. */
  transform(value: unknown, metadata: ParameterMetadata): Promise<unknown> {
    return (readerOf(this) as ParameterReader).read(value, metadata);
  }
}
