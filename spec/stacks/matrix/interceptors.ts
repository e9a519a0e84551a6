// What other people's interceptors do to a body.
import {
  type CallHandler,
  ClassSerializerInterceptor,
  HttpException,
  Injectable,
  type NestInterceptor,
  Scope,
  type Type,
} from '@nestjs/common';
import { RpcException } from '@nestjs/microservices';
import { WsException } from '@nestjs/websockets';
import { instanceToPlain } from 'class-transformer';
import { catchError, concatMap } from 'rxjs/operators';

export interface Kind {
  name: string;
  /** A new class each time, so that it can be given a scope. Nest 11.0 passes over one without a name. */
  define(): Type<NestInterceptor>;
}

export function bodyOf(error: unknown): object | undefined {
  if (error instanceof HttpException) return error.getResponse() as object;
  if (error instanceof RpcException || error instanceof WsException) return error.getError() as object;
  return undefined;
}

function withBody(error: unknown, body: object) {
  if (error instanceof HttpException) return new HttpException(body, error.getStatus());
  return error instanceof RpcException ? new RpcException(body) : new WsException(body);
}

/** An interceptor that passes answers and the bodies of exceptions through a function. */
export function mapping(name: string, change: (body: any) => any): Kind {
  class Mapping implements NestInterceptor {
    intercept(_: unknown, next: CallHandler) {
      return next.handle().pipe(
        concatMap(async (body) => (body === undefined ? body : change(body))),
        catchError(async (error) => {
          const body = bodyOf(error);
          throw body ? withBody(error, await change(body)) : error;
        }),
      );
    }
  }
  return { name, define: () => class Interceptor extends Mapping {} };
}

async function collect(body: any) {
  if (!body[Symbol.iterator] && !body[Symbol.asyncIterator]) return body;
  const items = [];
  for await (const item of body) items.push(item);
  return items;
}

export const WRAP = mapping('wrap', (data) => ({ data }));
export const SPREAD = mapping('spread', (body) => ({ ...body }));
export const COLLECT = mapping('collect', collect);

export const CLASS_SERIALIZER: Kind = {
  name: 'ClassSerializerInterceptor',
  define: () => class Serializer extends ClassSerializerInterceptor {},
};

export const INSTANCE_TO_PLAIN = mapping('instanceToPlain', (body) => instanceToPlain(body));

export const COPIERS = [
  SPREAD,
  mapping('structuredClone', (body) => structuredClone(body)),
  mapping('JSON round trip', (body) => JSON.parse(JSON.stringify(body))),
  INSTANCE_TO_PLAIN,
  CLASS_SERIALIZER,
  COLLECT,
];

export function injectable(kind: Kind, requestScoped: boolean) {
  const interceptor = kind.define();
  Injectable({ scope: requestScoped ? Scope.REQUEST : Scope.DEFAULT })(interceptor);
  return interceptor;
}
