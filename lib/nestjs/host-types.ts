// The few parts of Nest's types that are used, written out so that the declarations resolve without Nest.

/** Nest's `ArgumentMetadata`. */
export interface ParameterMetadata {
  readonly type: 'body' | 'query' | 'param' | 'custom';
  readonly metatype?: unknown;
  readonly data?: string;
  readonly schema?: unknown;
}

/** Nest's `PipeTransform`. */
export interface Pipe {
  transform(value: unknown, metadata: never): unknown;
}

/** Nest's `ExecutionContext`. */
export interface HandlerContext {
  getClass(): object;
  getHandler(): object;
  getType(): string;
  getArgs?(): unknown[];
}

/** Nest's `CallHandler`. `Responses` is an Observable. */
export interface NextHandler<Responses> {
  handle(): Responses;
}
