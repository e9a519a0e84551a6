// This folder holds all that is used of Nest beyond its documented interface. `self-check.ts` tests it at start-up.

/** Where Nest and the compiler keep what is said about a handler. The same in Nest 11 and 12. */
export const NEST = {
  parameters: '__routeArguments__',
  parameterTypes: 'design:paramtypes',
  returnType: 'design:returntype',
  pipes: '__pipes__',
  interceptors: '__interceptors__',
  filters: '__exceptionFilters__',
  caughtByFilter: '__filterCatchExceptions__',
  method: 'method',
  path: 'path',
  redirect: '__redirect__',
  status: '__httpCode__',
  serverSentEvents: '__sse__',
  view: '__renderTemplate__',
  serializeOptions: 'class_serializer:options',
  gatewayMessage: 'websockets:message_mapping',
  messagePattern: 'microservices:pattern',
} as const;

/** By Nest's `RouteParamtypes`. A payload and a resolver's argument have the number of a body. */
export const PARAMETER_KINDS: Readonly<Record<string, 'body' | 'query' | 'param'>> = {
  3: 'body',
  4: 'query',
  5: 'param',
};

/** Where an `HttpException`, and where a `WsException` or an `RpcException`, keeps what Nest sends. */
export const PAYLOAD_KEYS = { http: 'response', message: 'error' } as const;

/** The pipes, interceptors or filters of a controller and its method, in the order they were given. */
export function enhancersOf(key: string, ...holders: object[]): unknown[] {
  return holders.flatMap((holder) => (Reflect.getMetadata(key, holder) as unknown[] | undefined) ?? []);
}
