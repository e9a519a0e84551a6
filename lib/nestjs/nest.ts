import * as common from '@nestjs/common';
import { HttpErrorByCode as ERRORS } from '@nestjs/common/utils/http-error-by-code.util';
import * as core from '@nestjs/core';

export { common, core };

/** Nest has a class for most error statuses, but not for every number that a user may give. */
export const HttpErrorByCode = ERRORS as Record<number, new (response?: object) => common.HttpException>;

export type Application = core.ApplicationConfig;
export type Modules = core.ModulesContainer;

/** Where Nest and the compiler keep what is said about a handler. The same in Nest 11 and 12. */
export const NEST = {
  parameters: '__routeArguments__',
  parameterTypes: 'design:paramtypes',
  returnType: 'design:returntype',
  pipes: '__pipes__',
  interceptors: '__interceptors__',
  method: 'method',
  status: '__httpCode__',
  serverSentEvents: '__sse__',
} as const;
