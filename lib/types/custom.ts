import { checkOptions, either, FUNCTION, OBJECT, TEXT } from '../issues/option-checks';
import { throwSchemaError, within } from '../issues/schema-errors';
import { type Invalid, Problem, thrown, wrongType } from '../issues/problem';
import { isNothing, isObject, isPlainObject, isThenable, tagOf } from '../values/objects';
import { sameStructure, structureFingerprint } from '../values/structure';
import { type JsonSchema, scalar, type ScalarType } from './contract';
import { TypeHandle } from './type-handle';
import type { MorphType } from './type-input';

/** What `defineType` takes. */
export interface TypeDefinition<Value> {
  /** Shown in messages and by `Morph.describe`. */
  name: string;
  /** Makes the value from any input that is not empty. Fails by returning `invalid(…)` or by throwing. */
  cast(raw: unknown): Value | Invalid;
  /** The JSON form, which `cast` must accept. Without it, the value's `toJSON` is used if it has one. */
  dump?(value: Value): unknown;
  /** Whether an update changes anything. Without it, the dumps are compared. */
  equals?(left: Value, right: Value): boolean;
  /** The JSON Schema of the JSON form. */
  jsonSchema?: JsonSchema | (() => JsonSchema);
}

function sameKind(left: unknown, right: unknown): boolean {
  if (!isObject(left) || isPlainObject(left) || Array.isArray(left)) return tagOf(left) === tagOf(right);
  return right instanceof (left as object).constructor;
}

function customType(definition: TypeDefinition<unknown>): ScalarType {
  const expectations = {
    name: TEXT,
    cast: FUNCTION,
    dump: FUNCTION,
    equals: FUNCTION,
    jsonSchema: either(OBJECT, FUNCTION),
  };
  within('defineType', () => checkOptions(definition, expectations));
  const { name, jsonSchema } = definition;
  if (!name || !definition.cast) throwSchemaError('defineType needs a name and a cast function.');
  const problem = wrongType(name, `a ${name}`);
  const dump = (value: unknown): unknown => (definition.dump ? definition.dump(value) : value);
  const attempt = (input: () => unknown): unknown => {
    let value: unknown;
    try {
      value = definition.cast(input());
    } catch (error) {
      return thrown(error);
    }
    return isThenable(value)
      ? throwSchemaError(`the cast of type "${name}" is async. Move the wait to a validate rule.`)
      : value;
  };
  // A held value is tested by way of its JSON form, and kept: `cast` need not take its own result.
  const recheck = (value: unknown): unknown => {
    const again = attempt(() => dump(value));
    if (again instanceof Problem) return again;
    return !isNothing(again) && sameKind(again, value) ? value : problem;
  };
  return scalar({
    name,
    pure: false,
    problem,
    caster: ({ held }) => (held ? recheck : (raw) => attempt(() => raw)),
    copy: (value) => (isObject(value) ? attempt(() => dump(value)) : value),
    dumper: definition.dump && (() => dump),
    equals: (left, right) =>
      definition.equals ? definition.equals(left, right) : sameStructure(dump(left), dump(right)),
    fingerprint: (value) => (definition.equals && !definition.dump ? '' : structureFingerprint(dump(value))),
    jsonSchema: () => structuredClone(typeof jsonSchema === 'function' ? jsonSchema() : (jsonSchema ?? {})),
  });
}

/**
 * A type of your own, such as Decimal, ObjectId or URL.
 * @example const url = defineType({ name: 'url', cast: (raw) => new URL(String(raw)), dump: String });
 */
export function defineType<Value>(definition: TypeDefinition<Value>): MorphType<Exclude<Value, Invalid>> {
  return new TypeHandle(() => customType(definition));
}
