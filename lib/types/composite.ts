import { Problem, wrongType } from '../issues/problem';
import { throwSchemaError } from '../issues/schema-errors';
import { classOf, isDate, isNothing, isObject, isPlainObject } from '../values/objects';
import { type Composition, scalar, type ScalarType, type Type } from './contract';
import { BY_STRUCTURE } from './free-form';
import { resolveType } from './resolve-type';
import { TypeHandle } from './type-handle';
import type { ElementType, MorphType, ValueOf } from './type-input';

function compositeType(kind: Composition['kind'], given: readonly unknown[]): ScalarType {
  if (given.length === 0) throwSchemaError(`${kind} needs at least one type.`);
  const parts = given.map(resolveType);
  const names = parts.map(({ name }) => name);
  const name = `${kind}(${names.join(', ')})`;
  const isUnion = kind === 'anyOf';
  const problem = isUnion
    ? wrongType(name, `one of: ${[...new Set(names)].join(', ')}`)
    : wrongType('list', 'a list');
  return scalar({
    ...BY_STRUCTURE,
    name,
    pure: false,
    problem,
    composition: { kind, parts },
    nullable: isUnion && parts.some(({ nullable }) => nullable),
    keepsBlank: isUnion && parts.some((part) => part.kind === 'scalar' && part.keepsBlank),
    takesNull:
      isUnion && parts.some((part) => part.kind === 'scalar' && part.takesNull === 'always')
        ? 'always'
        : undefined,
    caster: () => () => problem,
    jsonSchema: () => (isUnion ? {} : { type: 'array' }),
  });
}

/**
 * A value of the first of these types that takes it without coercion, else of the first that takes it with.
 * @example \@Field(anyOf('integer', () => User)) author!: number | User;
 */
export function anyOf<const Members extends readonly [ElementType, ...ElementType[]]>(
  ...members: Members
): MorphType<ValueOf<Members[number]>> {
  return new TypeHandle(() => compositeType('anyOf', members));
}

/**
 * A list of exactly these types, in this order.
 * @example \@Field(tupleOf('number', 'number')) point!: [number, number];
 */
export function tupleOf<const Members extends readonly [ElementType, ...ElementType[]]>(
  ...members: Members
): MorphType<{ -readonly [Index in keyof Members]: ValueOf<Members[Index]> }> {
  return new TypeHandle(() => compositeType('tupleOf', members));
}

/**
 * An element or a member that may be null.
 * @example \@Field(listOf(nullable('integer'))) readings!: (number | null)[];
 */
export function nullable<Element extends ElementType>(element: Element): MorphType<ValueOf<Element> | null> {
  return new TypeHandle(() => ({ ...resolveType(element), nullable: true }));
}

function scalarMayHold(type: ScalarType, value: unknown): boolean {
  if (type.holds && (type.holds === 'Date' ? !isDate(value) : typeof value !== type.holds))
    return type.alsoHolds?.(value) ?? false;
  // A Standard Schema may be async, and so cannot be asked here.
  return (
    type.waits === true ||
    !(type.caster({ coerce: false, held: true })(value, 0, Infinity) instanceof Problem)
  );
}

/** Whether a property's value could be of this type, by its kind and its class. No rule is run. */
export function mayHold(type: Type, value: unknown): boolean {
  if (isNothing(value)) return true;
  if (type.kind === 'class') return value instanceof type.target() || isPlainObject(value);
  if (type.kind === 'container')
    return (
      type.container.holds(value) &&
      (type.container.open(value)?.items.every((item) => mayHold(type.element, item)) ?? false)
    );
  if (!type.composition) return scalarMayHold(type, value);
  const { kind, parts } = type.composition;
  if (kind === 'anyOf') return parts.some((part) => mayHold(part, value));
  return (
    Array.isArray(value) &&
    value.length === parts.length &&
    parts.every((part, index) => mayHold(part, value[index]))
  );
}

/** The members of a union that could hold a value, the likeliest first. An instance belongs to its own class. */
export function membersHolding(parts: readonly Type[], value: unknown): Type[] {
  const classes =
    isObject(value) && !isPlainObject(value)
      ? parts.filter((part) => part.kind === 'class' && mayHold(part, value))
      : [];
  const own = classes.filter((part) => part.kind === 'class' && part.target() === classOf(value as object));
  if (classes.length > 0) return own.length > 0 ? own : classes;
  const holding = parts.filter((part) => mayHold(part, value));
  // A date takes a date and time too, and would write it without the time.
  const keepsText = (part: Type): boolean =>
    part.kind === 'scalar' &&
    part.pure &&
    part.caster({ coerce: false, held: true })(value, 0, Infinity) === value;
  const keeping = typeof value === 'string' && holding.length > 1 ? holding.filter(keepsText) : [];
  return holding[0]?.kind === 'scalar' && holding[0].pure && keeping.length > 0 ? keeping : holding;
}

/** Whether instances of a declared class may stand anywhere in a value of this type. */
export function holdsClasses(type: Type): boolean {
  if (type.kind === 'scalar') return type.composition?.parts.some(holdsClasses) ?? false;
  return type.kind === 'class' || holdsClasses(type.element);
}
