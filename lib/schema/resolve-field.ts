import { checkOptions } from '../issues/option-checks';
import { throwSchemaError } from '../issues/schema-errors';
import { entriesOf } from '../rules/class-validator/store';
import { LIST } from '../types/containers';
import type { Type } from '../types/contract';
import { anyType } from '../types/free-form';
import { classType, containerType, resolveType, typeOfConstructor } from '../types/resolve-type';
import { stringType } from '../types/text';
import { TypeHandle } from '../types/type-handle';
import { type Class, descriptorOf } from '../values/objects';
import type { FieldDeclaration } from './declarations';
import { FIELD_OPTIONS } from './option-tables';
import type { Field } from './model';

/** Stands for the type of `@Field()` and `@Field(options)`. */
export const EMITTED_TYPE = Symbol.for('class-morph.emitted type');

/** An aggregate's value is whatever `combine` returns. */
const aggregateType: Type = { ...anyType, name: 'aggregate' };

const tagType: Type = {
  ...stringType,
  caster: () => (raw) =>
    (['string', 'number', 'boolean'].includes(typeof raw) && String(raw).trim()) || stringType.problem,
  primitive: undefined,
  guard: undefined,
  keepsBlank: false,
};

/** A discriminator that is not declared as a field holds its tag as text. */
export const TAG_DECLARATION: FieldDeclaration = {
  kind: 'field',
  type: new TypeHandle(() => tagType),
  options: {},
};

function emittedType(owner: Class, property: string): Type {
  const reflect = Reflect as { getMetadata?(key: string, target: unknown, property: string): unknown };
  return (
    typeOfConstructor(reflect.getMetadata?.('design:type', owner.prototype, property)) ??
    throwSchemaError(`the compiler did not emit a usable type. Name one, as in @Field('string').`)
  );
}

function typeOf({ kind, type }: FieldDeclaration, owner: Class, property: string): Type {
  if (kind === 'aggregate') return aggregateType;
  if (kind === 'hasOne') return classType(type);
  if (kind === 'hasMany') return containerType(LIST, classType(type));
  if (kind === 'listOf') return containerType(LIST, resolveType(type));
  const resolved = type === EMITTED_TYPE ? emittedType(owner, property) : resolveType(type);
  return resolved.kind === 'class'
    ? throwSchemaError('@Field takes no class. Use @HasOne(() => Class), or defineType.')
    : resolved;
}

export function resolveField(
  declaration: FieldDeclaration,
  owner: Class,
  property: string,
  enforcesAll: boolean,
): Field {
  const { kind, options, aggregation } = declaration;
  if (property === '__proto__')
    throwSchemaError('this name would replace the prototype. Rename it; "from" may name any key.');
  if (aggregation && typeof aggregation.combine !== 'function')
    throwSchemaError('@Aggregate needs a combine function.');
  const names = declaration.type === EMITTED_TYPE ? Object.keys(options) : [];
  if (names.length > 0 && names.every((name) => /^[A-Z\d]/.test(name)))
    throwSchemaError('an enum is no type by itself. Write oneOf(TheEnum).');
  checkOptions(options, FIELD_OPTIONS[kind]);
  const exempt =
    declaration.rest ||
    options.optional ||
    options.requiredIf ||
    options.readOnly ||
    options.default !== undefined;
  return {
    property,
    owner,
    kind,
    type: typeOf(declaration, owner, property),
    options,
    aggregation,
    rest: declaration.rest,
    enforced: enforcesAll && !exempt && 'class',
    partial: false,
    storage: 'data',
    constraints: options.constraints ? entriesOf(options.constraints, property) : [],
  };
}

export function storageOf(target: Class, property: string): Field['storage'] {
  const descriptor = descriptorOf(target.prototype, property);
  if (descriptor?.set) return 'accessor';
  return descriptor?.get ? 'getter' : 'data';
}
