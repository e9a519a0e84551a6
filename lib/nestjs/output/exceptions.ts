import { isObject } from '../../values/objects';
import { common } from '../nest';
import type { Settings } from '../settings';
import { writeInstances } from './response';

/** Where an exception keeps what Nest sends. `RpcException` and `WsException` are in packages that may be absent. */
function payloadKeyOf(error: object): string | undefined {
  if (error instanceof common.HttpException) return 'response';
  return error instanceof Error && 'getError' in error ? 'error' : undefined;
}

/** Dumps the instances in an exception's body. It is changed in place, since filters go by its class and state. */
export function writeException(error: unknown, settings: Settings): unknown {
  if (!isObject(error)) return error;
  const key = payloadKeyOf(error);
  if (key && isObject(error[key])) Reflect.set(error, key, writeInstances(error[key], settings));
  return error;
}
