import { DEFAULT_RUN_OPTIONS } from '../issues/run';
import { type Field, type Schema, storedFields } from '../schema/model';
import type { OrmAdapter } from '../schema/orm-adapter';
import { storedValues } from '../schema/preview';
import { MASK } from '../schema/redact';
import { withAdapterKey } from '../schema/adapter-key';
import { peekField } from '../schema/relations';
import { schemaOf, schemaOfInstance } from '../schema/schema-of';
import type { Type } from '../types/contract';
import { type Dictionary, isNothing, isObject, isPlainObject } from '../values/objects';
import { isBareKey } from './child-index';
import { membersHolding } from '../types/composite';

/** An aggregate may hold a part in any form, so one secret part makes it secret. */
export function isSecret({ options, aggregation }: Field): boolean {
  return (
    options.redact === true ||
    options.writeOnly === true ||
    (aggregation !== undefined && schemaOf(aggregation.parts()).fields.some(isSecret))
  );
}

/** Shows values as plain data for a diff or a log, with what is secret masked at any depth. */
export class ShownValues {
  private readonly remembered = new Map<object, Dictionary>();

  private readonly unreadable = new Map<object, Dictionary>();

  constructor(private readonly orm: OrmAdapter | undefined) {}

  /** Has an object shown as it is now from here on, whatever an ORM then does to it. */
  remember(object: object, declared: Schema): void {
    if (this.remembered.has(object)) return;
    const values = Object.entries(storedValues(schemaOfInstance(object) ?? declared, object, this.orm));
    const copies = values.map(([property, value]) => [
      property,
      Array.isArray(value) ? [...(value as unknown[])] : value,
    ]);
    this.remembered.set(object, Object.fromEntries(copies) as Dictionary);
  }

  /** Tells what a new object was given in a field that has a setter and no getter. */
  noteUnreadable(object: object, property: string, value: unknown): void {
    this.unreadable.set(object, { ...this.unreadable.get(object), [property]: value });
  }

  /** Each object is shown once, and none of those in `seen`. `type` is the field's, or that of one of its children. */
  show(field: Field, type: Type, value: unknown, seen = new Set<unknown>(), depth = 0): unknown {
    if (isSecret(field) && !isNothing(value)) return MASK;
    if (!isObject(value)) return value;
    if (type.kind === 'scalar' && type.composition) {
      const { kind, parts } = type.composition;
      if (kind === 'tupleOf' && Array.isArray(value))
        return parts.map((part, index) => this.show(field, part, value[index], seen, depth));
      const members = membersHolding(parts, value);
      // A plain object does not say which class it stands for, so what any of them keeps secret is masked.
      if (isPlainObject(value) && members.filter(({ kind }) => kind === 'class').length > 1)
        return this.underAll(value, members, seen, depth);
      const [member] = members;
      if (member) return this.show(field, member, value, seen, depth);
    }
    if (type.kind === 'container') {
      const contents = type.container.open(value);
      const items = contents?.items.map((item) => this.show(field, type.element, item, seen, depth));
      return items && type.container.build(items, contents?.keys);
    }
    const schema = schemaOfInstance(value) ?? (type.kind === 'class' ? schemaOf(type.target()) : undefined);
    if (!schema || (field.options.link && isBareKey(value))) return value;
    if (seen.has(value) || depth > DEFAULT_RUN_OPTIONS.maxDepth) return undefined;
    // A linked row is no part of the change, so it is only named.
    if (field.options.link)
      return this.fields(value, schema, withAdapterKey(schema, this.orm?.key).keys, seen, depth);
    return this.fields(value, schema, storedFields(schema), seen.add(value), depth);
  }

  /** The value of a single key field, an object of several, or `undefined` for a child that has no key yet. */
  keyOf(child: unknown, schema: Schema): unknown {
    const { keys } = schema;
    if (isBareKey(child))
      return keys.length === 1 && !isNothing(child) ? this.show(keys[0], keys[0].type, child) : undefined;
    const values = this.fields(child as object, schema, keys, new Set(), 0);
    if (keys.some(({ property }) => isNothing(values[property]))) return undefined;
    return keys.length === 1 ? values[keys[0].property] : values;
  }

  private underAll(object: Dictionary, members: readonly Type[], seen: Set<unknown>, depth: number): unknown {
    if (seen.has(object) || depth > DEFAULT_RUN_OPTIONS.maxDepth) return undefined;
    const schemas = members.flatMap((member) => (member.kind === 'class' ? [schemaOf(member.target())] : []));
    const byProperty = new Map<string, Field>();
    for (const field of schemas.flatMap(storedFields))
      if (!byProperty.has(field.property) || isSecret(field)) byProperty.set(field.property, field);
    return this.fields(object, schemas[0], [...byProperty.values()], seen.add(object), depth);
  }

  private fields(
    object: object,
    schema: Schema,
    fields: readonly Field[],
    seen: Set<unknown>,
    depth: number,
  ): Dictionary {
    const remembered = this.remembered.get(object);
    const result: Dictionary = {};
    for (const field of fields) {
      const held =
        remembered && !field.implied
          ? remembered[field.property]
          : peekField(object, field, schema, this.orm);
      const value = held === undefined ? this.unreadable.get(object)?.[field.property] : held;
      const shown = this.show(field, field.type, value, seen, depth + 1);
      if (shown !== undefined) result[field.property] = shown;
    }
    return result;
  }
}
