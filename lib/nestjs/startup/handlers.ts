import { isDeclared } from '../../schema/declarations';
import type { Class, Dictionary } from '../../values/objects';
import type { ParameterMetadata } from '../host-types';
import { markOn } from '../input/own-pipe-marks';
import { isResolver } from '../internals/graphql';
import { enhancersOf, PARAMETER_KINDS } from '../internals/metadata';
import { core, type Modules, NEST } from '../nest';

export interface Parameter {
  readonly index: number;
  readonly metadata: ParameterMetadata;
  /** The pipes of the controller, the method and the parameter, in the order they run. */
  readonly pipes: readonly unknown[];
  readonly ownPipes: readonly unknown[];
}

/** A method of a controller, a gateway or a resolver. */
export interface Handler {
  readonly owner: Class;
  readonly name: string;
  readonly method: object;
  readonly parameters: readonly Parameter[];
}

interface StoredParameter {
  readonly index: number;
  readonly data?: string;
  readonly pipes?: readonly unknown[];
  readonly schema?: unknown;
}

export function parameterTypesOf(owner: Class, name: string): unknown[] {
  return [...((Reflect.getMetadata(NEST.parameterTypes, owner.prototype, name) as unknown[]) ?? [])];
}

function parametersOf(owner: Class, name: string, method: object): Parameter[] {
  const stored = (Reflect.getMetadata(NEST.parameters, owner, name) ?? {}) as Record<string, StoredParameter>;
  const types = parameterTypesOf(owner, name);
  const shared = enhancersOf(NEST.pipes, owner, method);
  return Object.entries(stored)
    .flatMap(([key, { index, data, pipes = [], schema }]) => {
      const type = PARAMETER_KINDS[key.split(':')[0]];
      const metadata = { type, data, schema, metatype: markOn(types[index])?.type ?? types[index] };
      return type ? [{ index, metadata, pipes: [...shared, ...pipes], ownPipes: pipes }] : [];
    })
    .sort((left, right) => left.index - right.index);
}

export function isRoute({ method }: Handler): boolean {
  return Reflect.hasMetadata(NEST.method, method);
}

export function transportOf(handler: Handler): 'http' | 'ws' | 'rpc' | 'graphql' | undefined {
  const { method } = handler;
  if (Reflect.hasMetadata(NEST.messagePattern, method)) return 'rpc';
  if (Reflect.hasMetadata(NEST.gatewayMessage, method)) return 'ws';
  return isRoute(handler) ? 'http' : isResolver(method) ? 'graphql' : undefined;
}

/** The Morph class that a handler is seen to return. The compiler does not say for an async one. */
export function returnedClassOf({ owner, name }: Handler): Class | undefined {
  const type: unknown = Reflect.getMetadata(NEST.returnType, owner.prototype, name);
  return typeof type === 'function' && isDeclared(type as Class) ? (type as Class) : undefined;
}

export function handlersIn(modules: Modules): Handler[] {
  const scanner = new core.MetadataScanner();
  const owners = [...modules.values()]
    .flatMap(({ controllers, providers }) => [...controllers.values(), ...providers.values()])
    .map(({ metatype }) => metatype as Class | null)
    .filter((owner): owner is Class => owner?.prototype !== undefined);
  return [...new Set(owners)]
    .flatMap((owner) =>
      scanner.getAllMethodNames(owner.prototype).map((name) => {
        const method = (owner.prototype as Dictionary)[name] as object;
        return { owner, name, method, parameters: parametersOf(owner, name, method) };
      }),
    )
    .filter((handler) => handler.parameters.length > 0 || transportOf(handler) !== undefined);
}
