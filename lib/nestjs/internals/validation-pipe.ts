import type { Class } from '../../values/objects';
import type { ParameterMetadata } from '../host-types';
import { common } from '../nest';
import { refuseMisfit } from './self-check';

/** The protected members of Nest's `ValidationPipe`. The same in Nest 11 and 12. */
export interface ValidationPipe {
  readonly expectedType?: Class;
  readonly isTransformEnabled: boolean;
  readonly validatorOptions: object;
  toValidate(metadata: ParameterMetadata): boolean;
  transform(value: unknown, metadata: ParameterMetadata): Promise<unknown>;
}

export function isValidationPipe(pipe: unknown): pipe is ValidationPipe {
  return pipe instanceof common.ValidationPipe;
}

function looksAt(pipe: ValidationPipe, metadata: ParameterMetadata): boolean {
  return pipe.toValidate({ ...metadata, metatype: pipe.expectedType ?? metadata.metatype });
}

/** Whether it is a `ValidationPipe` that hands this parameter on without a look. */
export function skips(pipe: unknown, metadata: ParameterMetadata): boolean {
  return isValidationPipe(pipe) && !looksAt(pipe, metadata);
}

/** Whether it is a `ValidationPipe` that hands on class-transformer's copy in place of this parameter. */
export function rebuilds(pipe: unknown, metadata: ParameterMetadata): boolean {
  if (!isValidationPipe(pipe) || !looksAt(pipe, metadata)) return false;
  if (pipe.validatorOptions === undefined) refuseMisfit("a ValidationPipe's options");
  // Nest's own test for "has options": it always sets one itself.
  return pipe.isTransformEnabled || Object.keys(pipe.validatorOptions).length > 1;
}

/** The class that a `ParseArrayPipe` names, and the pipe that it runs on each item. */
export function itemCheckOf(pipe: unknown): { items: Class; validationPipe: unknown } | undefined {
  if (!(pipe instanceof common.ParseArrayPipe)) return undefined;
  const { options, validationPipe } = pipe as unknown as {
    options?: { items?: Class };
    validationPipe: unknown;
  };
  return typeof options?.items === 'function' ? { items: options.items, validationPipe } : undefined;
}

/** A pipe that does as this one does, and shows class-validator's errors to `see` first, if it has any. */
export function observing<Observed extends object>(
  pipe: Observed,
  see: (errors: unknown[]) => void,
): Observed {
  if (!isValidationPipe(pipe)) return pipe;
  const { exceptionFactory } = pipe as unknown as { exceptionFactory: (errors: unknown[]) => unknown };
  const observer = (errors: unknown[]): unknown => (see(errors), exceptionFactory.call(pipe, errors));
  return Object.assign(Object.create(pipe) as Observed, { exceptionFactory: observer });
}
