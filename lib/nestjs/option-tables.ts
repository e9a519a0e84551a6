import { among, type Expectations, FLAG, FUNCTION, without } from '../issues/option-checks';
import { CAST_OPTIONS, DUMP_OPTIONS, MORPH_OPTIONS } from '../morph/call-options';
import { isObject } from '../values/objects';
import { HttpErrorByCode } from './nest';

function isPipe(value: unknown): boolean {
  return isObject(value) && typeof value.transform === 'function';
}

export const PIPE_OPTIONS: Expectations = {
  ...MORPH_OPTIONS,
  exceptionFactory: FUNCTION,
  contextFor: FUNCTION,
  errorHttpStatusCode: [
    'an error status that Nest has an exception for, such as 422',
    (value) => typeof value === 'number' && value in HttpErrorByCode,
  ],
  fallback: ['an instance of a pipe, such as new ValidationPipe()', isPipe],
  compare: [
    '{ pipe: new ValidationPipe(), report? }',
    (value) =>
      isObject(value) &&
      isPipe(value.pipe) &&
      Object.entries(value).every(
        ([name, given]) =>
          name === 'pipe' || (name === 'report' && (given === undefined || FUNCTION[1](given))),
      ),
  ],
  wording: among('class-validator'),
};
export const TARGETED_PIPE_OPTIONS: Expectations = { ...CAST_OPTIONS, ...PIPE_OPTIONS };
export const INTERCEPTOR_OPTIONS: Expectations = { ...MORPH_OPTIONS, strict: FLAG };
export const MODULE_OPTIONS: Expectations = {
  ...PIPE_OPTIONS,
  ...INTERCEPTOR_OPTIONS,
  openapi: among('3.0', '3.1'),
};
export const SERIALIZE_OPTIONS: Expectations = without(DUMP_OPTIONS, ['schema']);

/** The options that one reader of them knows. */
export function optionsFor<Options extends object>(options: Options, expectations: Expectations): Options {
  return Object.fromEntries(Object.entries(options).filter(([name]) => name in expectations)) as Options;
}
