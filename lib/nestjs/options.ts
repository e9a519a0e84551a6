import type { Issue } from '../issues/issue';
import type { DumpOptions, MorphOptions } from '../morph/options';
import type { Pipe } from './host-types';

/** Where the old pipe and Morph disagree. It never holds a value of the request. */
export interface Difference {
  /** `UsersController.create`. Without `MorphModule`, the parameter's class. */
  readonly route: string;
  /** `@Body()` or `@Query('page')`. */
  readonly parameter: string;
  /** By property names, with `*` for an index or an undeclared key. Empty for the whole parameter. */
  readonly path: string;
  /** What Morph would do otherwise. */
  readonly kind: 'refused' | 'accepted' | 'value' | 'error';
  /** All that in a sentence. */
  readonly message: string;
}

/** A trial run. */
export interface CompareOptions {
  /** The old pipe, which goes on deciding. */
  pipe: Pipe;
  /** Is told of each difference once. By default it is logged as a warning. */
  report?(difference: Difference): unknown;
}

/** The options of `MorphPipe`. Morph's own act as defaults, as in `Morph.with`. */
export interface MorphPipeOptions extends MorphOptions {
  /** Makes what is thrown for bad input, in place of the usual 400. It may be async. */
  exceptionFactory?: (issues: Issue[]) => unknown;
  /** Gives the `context` of each request, such as its user, for `link` and your rules. It may be async. */
  contextFor?(request: unknown): unknown;
  /** The status for bad input. The default is 400. */
  errorHttpStatusCode?: number;
  /** The pipe for classes without Morph fields, such as `new ValidationPipe()`. Without it they are an error. */
  fallback?: Pipe;
  /** The old pipe decides, and Morph runs beside it on a copy. */
  compare?: CompareOptions;
  /** The `message` list of a 400 reads as `ValidationPipe` wrote it. */
  wording?: 'class-validator';
}

/** The options of `MorphInterceptor`. Morph's own act as defaults, as in `Morph.with`. */
export interface MorphInterceptorOptions extends MorphOptions {
  /** Refuses to send an instance of a class without Morph fields, such as a bare entity. */
  strict?: boolean;
}

/** The options of `MorphModule.forRoot`: those of the pipe and of the interceptor. */
export interface MorphModuleOptions extends MorphPipeOptions, MorphInterceptorOptions {
  /** The version of the Swagger document, which Swagger before 12.1 does not tell. The default is `'3.0'`. */
  openapi?: '3.0' | '3.1';
}

/** The options of `@Serialize`: those of `Morph.dump`. */
export type SerializeOptions<Instance = unknown, Dotted extends string = string> = Omit<
  DumpOptions<Instance, Dotted>,
  'schema'
>;
