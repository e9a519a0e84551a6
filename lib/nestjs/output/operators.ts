import type { Observable, OperatorFunction } from 'rxjs';
// Only since 7.2 are the operators in "rxjs" itself.
import { catchError, concatMap } from 'rxjs/operators';
import { isObject, isThenable } from '../../values/objects';
import { PAYLOAD_KEYS } from '../internals/metadata';
import { common } from '../nest';

export { catchError };

export type Responses = Observable<unknown>;

/** Gives the written value, or a promise of it. */
export type Write = (value: unknown) => unknown;

/** Writes each response, in order. One that needs no waiting goes on at once. */
export function writingEach(write: Write): OperatorFunction<unknown, unknown> {
  return concatMap((response) => {
    const written = write(response);
    return isThenable(written) && !isThenable(response) ? Promise.resolve(written) : [written];
  });
}

/** `RpcException` and `WsException` are in packages that may be absent. */
function payloadKeyOf(error: object): string | undefined {
  if (error instanceof common.HttpException) return PAYLOAD_KEYS.http;
  return error instanceof Error && 'getError' in error ? PAYLOAD_KEYS.message : undefined;
}

/** Writes the body of an exception. It is changed in place, since filters go by its class and state. */
export function writingExceptions(write: Write): OperatorFunction<unknown, unknown> {
  return catchError((error: unknown) => {
    const key = isObject(error) && payloadKeyOf(error);
    // A microservice sends an error that is no Error as it is.
    const payload = key ? error[key] : error instanceof Error ? undefined : error;
    if (!isObject(payload)) throw error;
    const fail = (written: unknown): never => {
      if (key) Reflect.set(error, key, written);
      throw key ? error : written;
    };
    const written = write(payload);
    return isThenable(written) ? Promise.resolve(written).then(fail) : fail(written);
  });
}
