/* eslint-disable @typescript-eslint/no-require-imports -- Node can require the ES modules of Nest 12, but the compiler refuses to import them from CommonJS. */
import type * as Common from '@nestjs/common' with { 'resolution-mode': 'import' };
import type * as Core from '@nestjs/core' with { 'resolution-mode': 'import' };

export const common = require('@nestjs/common') as typeof Common;
export const core = require('@nestjs/core') as typeof Core;

export const { HttpErrorByCode } = require('@nestjs/common/utils/http-error-by-code.util') as {
  HttpErrorByCode: Record<number, new (response?: object) => Common.HttpException>;
};

export type Application = Core.ApplicationConfig;
export type Modules = Core.ModulesContainer;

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
