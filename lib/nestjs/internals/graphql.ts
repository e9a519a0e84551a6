import { type Class, type Dictionary, isObject, lineageOf } from '../../values/objects';
import type { Modules } from '../nest';
import { refuseMisfit } from './self-check';

// @nestjs/graphql keeps its declarations in two globals, so it is never imported. The same in its versions 13 and 14.

const KEYS = {
  resolverType: 'graphql:resolver_type',
  resolvesField: 'graphql:resolve_property',
  resolvesReference: 'graphql:resolve_reference',
  classType: 'graphql:class_type',
  options: 'GqlModuleOptions',
} as const;

/** What `@Field` has said about one property. */
export interface GraphqlField {
  readonly name: string;
  readonly schemaName: string;
  readonly target: Class;
  readonly options: Dictionary;
  typeFn(): unknown;
}

export interface GraphqlClass {
  readonly name: string;
  readonly target: Class;
}

interface Storage {
  readonly metadataByTargetCollection: { get(target: Class): { fields: { getAll(): GraphqlField[] } } };
  getObjectTypesMetadata(): GraphqlClass[];
  getInterfacesMetadata(): GraphqlClass[];
  getInputTypesMetadata(): GraphqlClass[];
  getArgumentsMetadata(): GraphqlClass[];
  addClassFieldMetadata(field: GraphqlField): void;
  applyPluginMetadata(prototype: unknown): void;
}

const METHODS = [
  'getObjectTypesMetadata',
  'getInterfacesMetadata',
  'getInputTypesMetadata',
  'getArgumentsMetadata',
  'addClassFieldMetadata',
  'applyPluginMetadata',
];

/** The declarations, with those of the classes and of `target`'s fields read in. Decorators only queue them. */
function storage(target?: Class): Storage {
  const { GqlTypeMetadataStorage: found, GqlLazyMetadataStorageHost: queue } = globalThis as Dictionary;
  const fits =
    isObject(found) && METHODS.every((name) => name in found) && 'metadataByTargetCollection' in found;
  if (!fits || !isObject(queue) || typeof queue.load !== 'function') refuseMisfit("GraphQL's types");
  (queue.load as (targets: Class[], options: object) => void)(target ? [target] : [], {
    skipFieldLazyMetadata: true,
  });
  return found as unknown as Storage;
}

export function graphqlClasses(): Record<'objects' | 'interfaces' | 'inputs' | 'arguments', GraphqlClass[]> {
  const found = storage();
  return {
    objects: found.getObjectTypesMetadata(),
    interfaces: found.getInterfacesMetadata(),
    inputs: found.getInputTypesMetadata(),
    arguments: found.getArgumentsMetadata(),
  };
}

export function isGraphqlClass(target: Class): boolean {
  return Reflect.hasOwnMetadata(KEYS.classType, target);
}

/** The fields of a class and its ancestors, by decorator or by the compiler plugin. The nearest come first. */
export function graphqlFieldsOf(target: Class): GraphqlField[] {
  const found = storage(target);
  found.applyPluginMetadata(target.prototype);
  return lineageOf(target)
    .reverse()
    .flatMap((owner) => found.metadataByTargetCollection.get(owner).fields.getAll());
}

export function addGraphqlField(field: GraphqlField): void {
  storage().addClassFieldMetadata(field);
}

export function isResolver(method: object): boolean {
  return [KEYS.resolverType, KEYS.resolvesField, KEYS.resolvesReference].some((key) =>
    Reflect.hasMetadata(key, method),
  );
}

/** Each `GraphQLModule`. It reads its `options` when it starts. */
export function graphqlModulesIn(modules: Modules): { options: Dictionary }[] {
  return [...modules.values()]
    .filter(({ providers }) => providers.has(KEYS.options))
    .map(({ instance }) => instance as unknown as { options: Dictionary })
    .map((instance) => (isObject(instance.options) ? instance : refuseMisfit("GraphQL's options")));
}
