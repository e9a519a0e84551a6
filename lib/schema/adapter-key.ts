import { wrongType } from '../issues/problem';
import { scalar } from '../types/contract';
import { asPrimitive } from '../values/objects';
import type { Field, Schema } from './model';

const NOT_A_KEY = wrongType('key', 'text or a number');

/** The class does not say what type the key has, so keys are compared as text. */
const keyType = scalar({
  name: 'key',
  problem: NOT_A_KEY,
  caster: () => (raw) =>
    ['string', 'number'].includes(typeof asPrimitive(raw)) ? asPrimitive(raw) : NOT_A_KEY,
  fingerprint: (value) => String(asPrimitive(value)),
  jsonSchema: () => ({ type: 'string' }),
});

function impliedField({ target, fields }: Schema, property: string): Field {
  return {
    property,
    owner: target,
    kind: 'field',
    type: keyType,
    options: { readOnly: true, from: property },
    enforced: false,
    partial: fields.some(({ partial }) => partial),
    implied: true,
    storage: 'data',
    constraints: [],
  };
}

const keyed = new WeakMap<Schema, Map<string, Schema>>();

/** The schema with an adapter's key, if it has no key of its own. That property need not be a field. */
export function withAdapterKey(schema: Schema, property: string | undefined): Schema {
  if (property === undefined || schema.keys.length > 0) return schema;
  const known = keyed.get(schema) ?? new Map<string, Schema>();
  let result = known.get(property);
  if (!result) {
    const declared = schema.fields.find((field) => field.property === property);
    const key = declared ?? impliedField(schema, property);
    const isUsable = key.type.kind === 'scalar' && key.options.key !== false;
    result = isUsable
      ? { ...schema, fields: declared ? schema.fields : [...schema.fields, key], keys: [key] }
      : schema;
    keyed.set(schema, known.set(property, result));
  }
  return result;
}
