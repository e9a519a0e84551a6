import {
  type INestApplication,
  type INestMicroservice,
  type LoggerService,
  Module,
  type ModuleMetadata,
} from '@nestjs/common';

export const LOOPBACK = '127.0.0.1';

/** How many milliseconds a client waits for an answer. It only ends a test that hangs. */
export const PATIENCE = 60_000;

/** The root module of an application under test, and what its `main` does before it listens. */
export interface Application extends ModuleMetadata {
  prepare?(app: INestApplication | INestMicroservice): void;
  logger?: LoggerService;
}

export function moduleOf({ imports = [], controllers = [], providers = [] }: ModuleMetadata) {
  @Module({ imports, controllers, providers })
  class TestModule {}
  return TestModule;
}

export function optionsOf({ logger }: Application) {
  return { logger: logger ?? (false as const), abortOnError: false, forceCloseConnections: true };
}
