import type { Class, Dictionary } from '../../values/objects';
import type { ParameterMetadata } from '../host-types';
import { claimOn } from '../input/claims';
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

/** By Nest's `RouteParamtypes`. */
const KINDS: Readonly<Record<string, ParameterMetadata['type']>> = { 3: 'body', 4: 'query', 5: 'param' };

export function parameterTypesOf(owner: Class, name: string): unknown[] {
  return [...((Reflect.getMetadata(NEST.parameterTypes, owner.prototype, name) as unknown[]) ?? [])];
}

function parametersOf(owner: Class, name: string, method: object): Parameter[] {
  const stored = (Reflect.getMetadata(NEST.parameters, owner, name) ?? {}) as Record<string, StoredParameter>;
  const types = parameterTypesOf(owner, name);
  const shared = [owner, method].flatMap(
    (holder) => (Reflect.getMetadata(NEST.pipes, holder) as unknown[] | undefined) ?? [],
  );
  return Object.entries(stored)
    .flatMap(([key, { index, data, pipes = [], schema }]) => {
      const type = KINDS[key.split(':')[0]];
      const metadata = { type, data, schema, metatype: claimOn(types[index])?.type ?? types[index] };
      return type ? [{ index, metadata, pipes: [...shared, ...pipes], ownPipes: pipes }] : [];
    })
    .sort((left, right) => left.index - right.index);
}

export function isRoute({ method }: Handler): boolean {
  return Reflect.hasMetadata(NEST.method, method);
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
    .filter((handler) => handler.parameters.length > 0 || isRoute(handler));
}
