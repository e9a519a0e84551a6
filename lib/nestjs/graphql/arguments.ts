import { throwSchemaError } from '../../issues/schema-errors';
import { ownEntries } from '../../rules/class-validator/store';
import { isDeclared } from '../../schema/declarations';
import { type Class, isThenable, lineageOf, tagOf } from '../../values/objects';
import type { ParameterMetadata } from '../host-types';
import { isRefusedChange, withExtensions } from '../input-errors';
import type { Target } from '../input/target';
import { isOwnClass, type Handling } from '../input/handling';
import { graphqlFieldsOf } from '../internals/graphql';
import { isBadInputError, refuse } from '../bad-input';
import { resolveWithArguments } from '../request-context';
import type { Settings } from '../settings';
import { type GraphqlType, namedType, type Resolver, type SchemaField } from './schema-types';

/** Whether a class without Morph fields has rules that GraphQL knows nothing of, in itself or below. */
export function hasRules(root: Class): boolean {
  const reached = new Set([root]);
  for (const target of reached) {
    if (isDeclared(target) || lineageOf(target).some((owner) => ownEntries(owner).length > 0)) return true;
    for (const type of graphqlFieldsOf(target).map((field) => field.typeFn?.()))
      if (isOwnClass(type)) reached.add(type);
  }
  return false;
}

const ruled = new WeakMap<Class, boolean>();

/** GraphQL has checked the types of its arguments, so one that has no further rules needs no pipe. */
export function asArgument(handling: Handling, { metatype }: ParameterMetadata): Handling {
  if (handling.kind === 'bytes') return { kind: 'pass' };
  if (handling.kind !== 'unchecked') return handling;
  if (isOwnClass(metatype) && !ruled.has(metatype)) ruled.set(metatype, hasRules(metatype));
  return ruled.get(metatype as Class) ? handling : { kind: 'pass' };
}

function listDepthOf(type: GraphqlType): number {
  return type.ofType ? listDepthOf(type.ofType) + Number(tagOf(type) === 'GraphQLList') : 0;
}

/** The arguments whose GraphQL type is a Morph class. The compiler erases that from a list or a nullable one. */
function targetsOf(
  { name: field, args }: SchemaField,
  inputs: ReadonlyMap<string, Class>,
): Map<string, Target> {
  const targets = new Map<string, Target>();
  for (const { name, type } of args) {
    const element = inputs.get(namedType(type).name as string);
    if (!element || !isDeclared(element)) continue;
    if (listDepthOf(type) > 1)
      throwSchemaError(
        `${field}(${name}): lists in a list of ${element.name} would go unchecked. Make the inner list the field of an input type.`,
      );
    targets.set(name, { element, many: listDepthOf(type) === 1 });
  }
  return targets;
}

/** No interceptor runs around the resolver of a nested field, so its errors are given their issues here. */
async function rethrow(error: unknown, settings: Settings): Promise<never> {
  if (isRefusedChange(error))
    return refuse(error.issues, 'body', settings).catch((refusal) => rethrow(refusal, settings));
  throw isBadInputError(error) ? withExtensions(error) : error;
}

/** Lets the pipes know that they are given the arguments of this field. */
export function readingArguments(
  resolve: Resolver,
  field: SchemaField,
  inputs: ReadonlyMap<string, Class>,
  settings: Settings,
): Resolver {
  const targets = targetsOf(field, inputs);
  return (...parameters) => {
    const value = resolveWithArguments(parameters, targets, () => resolve(...parameters));
    return isThenable(value) ? value.then(undefined, (error) => rethrow(error, settings)) : value;
  };
}
