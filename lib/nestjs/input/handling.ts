import { throwSchemaError } from '../../issues/schema-errors';
import { isDeclared } from '../../schema/declarations';
import type { Class } from '../../values/objects';
import { isBytesClass } from '../bytes';
import type { ParameterMetadata, Pipe } from '../host-types';
import { refuseNestMappedType } from '../mapped-types';
import { refuseMorphChildren } from './morph-children';
import { isPrimitive, type Target } from './target';
import { skips } from '../internals/validation-pipe';

/** What is done with a parameter. It follows from the handler's declaration alone, never from the data. */
export type Handling =
  | { readonly kind: 'cast'; readonly target: Target }
  | { readonly kind: 'pass' | 'schema' | 'bytes' | 'fallback' }
  /** Nobody checks it, unless a later pipe does. `erased` tells a lost type from a class without fields. */
  | { readonly kind: 'unchecked'; readonly erased: boolean; readonly remedy: string };

const PASS: Handling = { kind: 'pass' };
const FALLBACK: Handling = { kind: 'fallback' };

function erased(remedy: string): Handling {
  return { kind: 'unchecked', erased: true, remedy };
}

const UNNAMED_LIST = erased(
  'the compiler erased the class of this list, so its items would go unchecked. Name it, as in new MorphPipe([Line]) or new MorphPipe([String]). For a class without Morph fields, use new ParseArrayPipe({ items: Class }).',
);
const NO_CLASS = erased(
  'its type is no class (an interface, a union, Partial<T>, any, unknown or an "import type"), so it would go unchecked. Name a class with new MorphPipe(Class), or take it unchecked with new MorphPipe(Object).',
);
const NO_TYPE = erased(
  'the compiler emitted no type, so it would go unchecked. Turn on emitDecoratorMetadata and look for an import cycle, or name the class with new MorphPipe(Class).',
);

/** Whether the type is a class that could have fields. */
export function isOwnClass(type: unknown): type is Class {
  return (
    typeof type === 'function' &&
    type.prototype !== undefined &&
    (isDeclared(type as Class) ||
      !(type === Object || type === Array || isPrimitive(type) || isBytesClass(type as Class)))
  );
}

function handlingOfClass(element: Class, hasFallback: boolean): Handling {
  if (isDeclared(element)) return { kind: 'cast', target: { element, many: false } };
  refuseNestMappedType(element);
  if (!hasFallback) {
    const remedy = `${element.name} has no Morph fields, so it would go unchecked. Declare them with @Field, or set the option fallback: new ValidationPipe(), with the options that your own has.`;
    return { kind: 'unchecked', erased: false, remedy };
  }
  refuseMorphChildren(element);
  return FALLBACK;
}

function handlingOfNamed(target: Target): Handling {
  const { element, many } = target;
  if (element === Object) return PASS;
  if (isOwnClass(element) && !isDeclared(element)) {
    refuseNestMappedType(element);
    const pipe = many ? 'ParseArrayPipe({ items' : 'ValidationPipe({ expectedType';
    throwSchemaError(
      `${element.name} has no fields for MorphPipe to cast. Declare them with @Field, or use new ${pipe}: ${element.name} }) in its place.`,
    );
  }
  return { kind: 'cast', target };
}

export function handlingOf(
  metadata: ParameterMetadata,
  named: Target | undefined,
  fallback: Pipe | undefined,
): Handling {
  if (named) return handlingOfNamed(named);
  const { type, metatype, data, schema } = metadata;
  const hasFallback = fallback !== undefined;
  if (type === 'custom')
    return hasFallback && isOwnClass(metatype) && !isDeclared(metatype) ? FALLBACK : PASS;
  if (schema) return { kind: 'schema' };
  // One path segment typed as a class is meant for a later pipe that looks it up. A wildcard is a list of segments.
  if (type === 'param' && data && (metatype === String || !isPrimitive(metatype))) return PASS;
  if (isOwnClass(metatype)) return handlingOfClass(metatype, hasFallback);
  if (isPrimitive(metatype)) return { kind: 'cast', target: { element: metatype as Class, many: false } };
  if (type === 'param' || (type === 'query' && data)) return PASS;
  if (metatype === Array) return UNNAMED_LIST;
  if (metatype === undefined) return NO_TYPE;
  if (typeof metatype === 'function' && isBytesClass(metatype as Class)) return { kind: 'bytes' };
  return hasFallback && !skips(fallback, metadata) ? FALLBACK : NO_CLASS;
}

/** The one key that a parameter takes. A custom decorator's argument may be anything. */
export function keyOf({ type, data }: ParameterMetadata): string | undefined {
  return type === 'custom' ? undefined : data;
}

const BODY_DECORATORS: Readonly<Record<string, string>> = {
  ws: 'MessageBody',
  rpc: 'Payload',
  graphql: 'Args',
};

/** `@Body()` or `@Query('page')`, for messages. */
export function labelOf(metadata: ParameterMetadata, transport?: string): string {
  const [type, key] = [metadata.type, keyOf(metadata)];
  const name =
    (type === 'body' && BODY_DECORATORS[transport ?? '']) || `${type[0].toUpperCase()}${type.slice(1)}`;
  return `@${name}(${key ? `'${key}'` : ''})`;
}
