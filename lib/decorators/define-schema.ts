import { throwSchemaError } from '../issues/schema-errors';
import { declare } from '../schema/declarations';
import type { DataKey } from '../schema/instance-types';
import type { SchemaOptions } from '../schema/options';
import { redact } from '../schema/redact';
import { IMPORT_CYCLE } from '../types/resolve-type';
import { type Class, isPlainObject, toList } from '../values/objects';
import type { FieldEntry, ShapeOf } from './decorator-types';

type Entries = Readonly<Record<string, FieldEntry | undefined>>;

function declareClass(target: Class, entries: Entries, options: SchemaOptions): Class {
  const declarations = declare(target);
  declarations.options = { ...declarations.options, ...options };
  for (const [property, entry] of Object.entries(entries)) {
    for (const decorate of toList<unknown>(entry)) {
      if (typeof decorate !== 'function')
        throwSchemaError(`${target.name}.${property}: expected a declaration such as Field('string').`);
      (decorate as PropertyDecorator)(target.prototype as object, property);
    }
  }
  return target;
}

export function plainSchema(entries: Entries, options: SchemaOptions): Class {
  const redacted: string[] = [];
  class PlainObject {
    constructor() {
      const object = {};
      for (const property of redacted) redact(object, property);
      return object;
    }
  }
  if (options.name) Object.defineProperty(PlainObject, 'name', { value: options.name });
  const declarations = declare(declareClass(PlainObject, entries, options));
  declarations.plain = true;
  redacted.push(
    ...declarations.fields.filter(([, field]) => field.options?.redact).map(([property]) => property),
  );
  return PlainObject;
}

/**
 * Declares the fields of a class that you cannot decorate, and returns the class.
 * @example defineSchema(User, { name: [Field('string'), Enforce()] });
 */
export function defineSchema<Target extends Class>(
  target: Target,
  fields: { readonly [Key in DataKey<InstanceType<Target>>]?: FieldEntry },
  options?: SchemaOptions,
): Target;
/**
 * Makes a schema of plain objects, which can stand wherever a class can. Its type is inferred.
 * @example const Reading = defineSchema({ at: [Field('datetime'), Enforce()], note: Field('string') });
 */
export function defineSchema<Fields extends Readonly<Record<string, FieldEntry>>>(
  fields: Fields,
  options?: SchemaOptions,
): new () => ShapeOf<Fields>;
export function defineSchema(first: unknown, second?: unknown, third?: unknown): Class {
  if (isPlainObject(first)) return plainSchema(first as Entries, second ?? {});
  if (typeof first !== 'function' || !isPlainObject(second)) {
    throwSchemaError(`defineSchema takes a class and its fields, or just fields. ${IMPORT_CYCLE}`);
  }
  return declareClass(first as Class, second as Entries, third ?? {});
}
