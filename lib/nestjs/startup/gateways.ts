import { isDeclared } from '../../schema/declarations';
import type { Class } from '../../values/objects';
import type { ParameterMetadata, Pipe } from '../host-types';
import { isOwnClass } from '../input/handling';
import { enhancersOf, NEST } from '../internals/metadata';
import { GLOBALS_SKIP_GATEWAYS } from '../nest';
import { type Handler, parameterTypesOf, transportOf } from './handlers';
import type { Reviewed } from './review';

/** Takes the place of the global pipe, for the payloads that are typed as a class. */
class GatewayPipe implements Pipe {
  constructor(
    private readonly global: Pipe,
    private readonly hasFallback: boolean,
  ) {}

  transform(value: unknown, metadata: ParameterMetadata): unknown {
    const { metatype, type } = metadata;
    const isChecked = type === 'body' && isOwnClass(metatype) && (this.hasFallback || isDeclared(metatype));
    return isChecked ? this.global.transform(value, metadata as never) : value;
  }
}

function takesMorphClass({ owner, name }: Handler): boolean {
  return parameterTypesOf(owner, name).some(
    (type) => typeof type === 'function' && isDeclared(type as Class),
  );
}

/** Whether Nest gives this handler no global pipe, and it is given none in its place. */
export function lacksGlobalPipe(handler: Handler): boolean {
  const isOwnPipe = (pipe: unknown): boolean => pipe instanceof GatewayPipe;
  return (
    GLOBALS_SKIP_GATEWAYS &&
    transportOf(handler) === 'ws' &&
    !enhancersOf(NEST.pipes, handler.owner).some(isOwnPipe)
  );
}

/** Nest 11 gives a gateway no global pipe, so each that takes a Morph class gets one of its own. */
export function addGatewayPipes(handlers: readonly Reviewed[], global: Pipe, hasFallback: boolean): void {
  if (!GLOBALS_SKIP_GATEWAYS) return;
  for (const { handler } of handlers) {
    const { owner } = handler;
    if (transportOf(handler) !== 'ws' || !takesMorphClass(handler)) continue;
    const others = enhancersOf(NEST.pipes, owner).filter((pipe) => !(pipe instanceof GatewayPipe));
    Reflect.defineMetadata(NEST.pipes, [new GatewayPipe(global, hasFallback), ...others], owner);
  }
}
