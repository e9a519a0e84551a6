import * as common from '@nestjs/common';
import { HttpErrorByCode as ERRORS } from '@nestjs/common/utils/http-error-by-code.util';
import * as core from '@nestjs/core';
import type { Dictionary } from '../values/objects';

export { NEST } from './internals/metadata';
export { common, core };

/** Nest has a class for most error statuses, but not for every number that a user may give. */
export const HttpErrorByCode = ERRORS as Record<number, new (response?: object) => common.HttpException>;

export type Application = core.ApplicationConfig;
export type Modules = core.ModulesContainer;

/** Nest 11 gives gateways no global pipe or interceptor. It is known by a class that came with Nest 12. */
export const GLOBALS_SKIP_GATEWAYS = !('StandardSchemaValidationPipe' in common);

/** A package that the application may have. The name is no literal here, so that a bundler does not demand it. */
export async function optionalPackage(name: string): Promise<Dictionary | undefined> {
  try {
    return (await import(name)) as Dictionary;
  } catch {
    return undefined;
  }
}
