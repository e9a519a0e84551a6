import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { INVALID, Problem } from '../issues/problem';
import { isObject, isThenable, tagOf } from '../values/objects';
import { type JsonSchema, scalar, type ScalarType } from './contract';
import { BY_STRUCTURE } from './free-form';

export function isStandardSchema(value: unknown): value is StandardSchemaV1 {
  return (isObject(value) || typeof value === 'function') && '~standard' in value;
}

function problemOf({ message, path = [] }: StandardSchemaV1.Issue, others?: Problem[]): Problem {
  const keys = Array.from(path, (segment) => (typeof segment === 'object' ? segment.key : segment));
  return new Problem(
    'invalid',
    message,
    {},
    { path: keys.map((key) => (typeof key === 'symbol' ? String(key) : key)), others },
  );
}

function outcomeOf(result: StandardSchemaV1.Result<unknown>): unknown {
  if (!result.issues) return result.value;
  const [first, ...others] = Array.from(result.issues);
  return first
    ? problemOf(
        first,
        others.map((issue) => problemOf(issue)),
      )
    : INVALID;
}

function jsonSchemaOf(schema: StandardSchemaV1, io: 'input' | 'output'): JsonSchema {
  try {
    const converted = (schema as unknown as StandardJSONSchemaV1)['~standard'].jsonSchema[io]({
      target: 'draft-2020-12',
    });
    delete converted.$schema;
    // Its references would point into the document that it becomes part of.
    return JSON.stringify(converted).includes('"$ref"') ? {} : converted;
  } catch {
    // The library has no converter, or the schema has no JSON form.
    return {};
  }
}

const types = new WeakMap<object, ScalarType>();

export function standardType(schema: StandardSchemaV1): ScalarType {
  const type =
    types.get(schema) ??
    scalar({
      ...BY_STRUCTURE,
      name: schema['~standard'].vendor,
      pure: false,
      waits: true,
      takesNull: 'maybe',
      problem: INVALID,
      caster:
        ({ held }) =>
        (raw) => {
          // A held value has been through the schema's transforms, unless it is not even of the output's kind.
          const settle = (result: StandardSchemaV1.Result<unknown>): unknown =>
            held && !result.issues && tagOf(result.value) === tagOf(raw) ? raw : outcomeOf(result);
          const result = schema['~standard'].validate(raw);
          return isThenable(result) ? Promise.resolve(result).then(settle) : settle(result);
        },
      jsonSchema: (_, io) => jsonSchemaOf(schema, io),
    });
  types.set(schema, type);
  return type;
}
