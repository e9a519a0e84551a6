import type { Contents } from '../types/containers';
import type { ClassType, Composition, ContainerType, Type } from '../types/contract';
import { isNothing, isObject, isPlainObject, readProperty } from '../values/objects';
import { DEEPEST_COMPARISON, sameStructure } from '../values/structure';
import { type Equality, ValueIndex } from '../values/value-index';
import type { Field } from './model';
import { schemaOf, schemaOfInstance } from './schema-of';
import { membersHolding } from '../types/composite';

function fieldsOf(type: ClassType, instance: object): readonly Field[] {
  const target = type.target();
  return ((instance instanceof target && schemaOfInstance(instance)) || schemaOf(target)).fields;
}

function sameContents(
  { container, element }: ContainerType,
  left: Contents,
  right: Contents,
  depth: number,
): boolean {
  if (left.items.length !== right.items.length) return false;
  if (container.name === 'set') {
    const members = new ValueIndex<unknown, true>(equalityOf(element, depth));
    for (const item of right.items) members.add(item, true);
    return left.items.every((item) => members.get(item));
  }
  const positions = right.keys && new Map(right.keys.map((key, index) => [key, index]));
  return left.items.every((item, index) => {
    const position = positions && left.keys ? positions.get(left.keys[index]) : index;
    return position !== undefined && sameValue(element, item, right.items[position], depth);
  });
}

function sameComposite({ kind, parts }: Composition, left: unknown, right: unknown, depth: number): boolean {
  if (kind === 'tupleOf')
    return (
      Array.isArray(left) &&
      Array.isArray(right) &&
      left.length === right.length &&
      parts.every((part, index) => sameValue(part, left[index], right[index], depth))
    );
  // Any of several classes could hold a plain object, and each would compare only its own fields.
  if (isPlainObject(left)) return sameStructure(left, right);
  const [member] = membersHolding(parts, left);
  return (
    member !== undefined &&
    member === membersHolding(parts, right)[0] &&
    sameValue(member, left, right, depth)
  );
}

/** Equality by the type's own measure: containers by content, instances by their fields. */
export function sameValue(type: Type, left: unknown, right: unknown, depth = 0): boolean {
  if (left === right) return true;
  if (isNothing(left) || isNothing(right) || depth > DEEPEST_COMPARISON) return false;
  if (type.kind === 'scalar' && type.composition)
    return sameComposite(type.composition, left, right, depth + 1);
  if (type.kind === 'scalar') return type.primitive === undefined && type.equals(left, right);
  if (type.kind === 'container') {
    const [first, second] = [left, right].map(
      (value) => type.container.holds(value) && type.container.open(value),
    );
    return !!first && !!second && sameContents(type, first, second, depth + 1);
  }
  if (!isObject(left) || !isObject(right) || left.constructor?.name !== right.constructor?.name) return false;
  return fieldsOf(type, left).every(({ type: fieldType, property }) =>
    sameValue(fieldType, readProperty(left, property), readProperty(right, property), depth + 1),
  );
}

function fingerprintOf(type: Type, value: unknown, ancestors: unknown[]): unknown {
  if (isNothing(value)) return value;
  if (type.kind === 'scalar' && type.composition?.kind === 'anyOf' && !isPlainObject(value)) {
    const [member] = membersHolding(type.composition.parts, value);
    return member && fingerprintOf(member, value, ancestors);
  }
  if (type.kind === 'scalar' && type.composition?.kind === 'tupleOf' && Array.isArray(value))
    return type.composition.parts
      .map((part, index) => String(fingerprintOf(part, value[index], [...ancestors, value])))
      .join();
  if (type.kind === 'scalar') return type.fingerprint(value);
  if (!isObject(value) || ancestors.includes(value)) return '';
  const inner = (itemType: Type, item: unknown): string =>
    String(fingerprintOf(itemType, item, [...ancestors, value]));
  if (type.kind === 'class')
    return fieldsOf(type, value)
      .map((field) => inner(field.type, readProperty(value, field.property)))
      .join();
  const { items = [], keys } = type.container.open(value) ?? {};
  const parts = items.map((item, index) => `${keys?.[index] ?? ''}:${inner(type.element, item)}`);
  return `[${(type.container.name === 'list' ? parts : parts.sort()).join()}]`;
}

export function equalityOf(type: Type, depth = 0): Equality {
  return {
    equals: (left, right) => sameValue(type, left, right, depth),
    fingerprint: (value) => fingerprintOf(type, value, []),
  };
}
