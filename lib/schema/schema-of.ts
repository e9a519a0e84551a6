import { checkAll, throwSchemaError, unknownName, within } from '../issues/schema-errors';
import { IMPORT_CYCLE } from '../types/resolve-type';
import { type Class, classOf, lineageOf } from '../values/objects';
import { checkField } from './check-field';
import { declarationsOf, isDeclared } from './declarations';
import { copyGetters } from './derive';
import { Members } from './members';
import type { Field, Schema } from './model';
import { redact } from './redact';
import { storageOf } from './resolve-field';
import { resolveVariants } from './variants';

const schemas = new WeakMap<object, Schema>();

function keysAmong(fields: readonly Field[]): Field[] {
  const marked = fields.filter(({ options }) => options.key);
  if (marked.length > 0) return marked;
  return fields.filter(
    ({ property, type, options }) => property === 'id' && type.kind === 'scalar' && options.key !== false,
  );
}

function checkSchema({ name, fields, checks, options }: Schema): void {
  const properties = fields.map(({ property }) => property);
  checkAll([
    ...fields.map(
      (field) => () =>
        within(`${name}.${field.property}`, () => checkField(field, options.construct !== undefined)),
    ),
    ...checks.map(({ name: method, partial, options: { path, needs = [] } }) => () => {
      if (!partial && path !== undefined && !properties.includes(path))
        within(`${name}.${method}`, () => unknownName('path', path, properties));
      for (const needed of partial ? [] : needs)
        if (!properties.includes(needed))
          within(`${name}.${method}`, () => unknownName('field', needed, properties));
    }),
    () =>
      fields.filter(({ rest }) => rest).length > 1 &&
      throwSchemaError(`${name} has two @Rest fields. Keep one.`),
  ]);
}

function resolve(target: Class): Schema {
  if (typeof target !== 'function')
    throwSchemaError(`Expected a class, but got ${typeof target}. ${IMPORT_CYCLE}`);
  const own = declarationsOf(target);
  const name = own?.options.name ?? (target.name || 'AnonymousClass');
  const noFields = (): never =>
    throwSchemaError(`${name} has no fields. Declare them with @Field, or with defineSchema.`);
  if (!isDeclared(target)) noFields();
  const members = new Members(target, name, schemaOf);
  for (const ancestor of lineageOf(target)) {
    const derivation = declarationsOf(ancestor)?.derivation;
    if (derivation) copyGetters(ancestor, derivation, schemaOf);
  }
  const fields = members
    .withEntries()
    .map((field) => ({ ...field, storage: storageOf(target, field.property) }));
  if (fields.length === 0) noFields();
  const { options, checks } = members;
  const standing = within(name, () => resolveVariants(target, schemaOf));
  const schema = {
    target,
    name,
    options,
    fields,
    checks,
    keys: keysAmong(fields),
    plain: own?.plain ?? false,
    ...standing,
  };
  checkSchema(schema);
  for (const field of fields) if (field.options.redact) redact(target.prototype as object, field.property);
  return schema;
}

export function schemaOf(target: Class): Schema {
  let schema = schemas.get(target);
  if (!schema) schemas.set(target, (schema = resolve(target)));
  return schema;
}

/** The schema of an object's own class, if that class is declared. */
export function schemaOfInstance(object: object): Schema | undefined {
  const target = classOf(object);
  if (!target || target === Object) return undefined;
  return schemas.get(target) ?? (isDeclared(target) ? schemaOf(target) : undefined);
}

/** The schema with those of all its variants. */
export function familyOf(schema: Schema): Schema[] {
  const variants = [...(schema.variants?.classes.values() ?? [])].filter(
    (variant) => variant !== schema.target,
  );
  return [...new Set([schema, ...variants.flatMap((variant) => familyOf(schemaOf(variant)))])];
}

/** The names of the fields that a class or any of its variants has. */
export function propertiesOf(schema: Schema): string[] {
  return [...new Set(familyOf(schema).flatMap(({ fields }) => fields.map(({ property }) => property)))];
}
