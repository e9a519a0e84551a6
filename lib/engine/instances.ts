import { mistake } from '../issues/mistakes';
import { instantiate, type Schema } from '../schema/model';
import { schemaOf } from '../schema/schema-of';
import { type Class, type Dictionary, isObject, readProperty } from '../values/objects';
import type { Reader } from './contract';
import { Failure } from './outcome';

/** Assigns each field's value, or its fallback where it has none. */
export function fill(
  { plan: { steps }, slots }: Reader,
  values: readonly unknown[],
  target: Dictionary,
): Dictionary {
  for (let index = 0; index < steps.length; index++) {
    const { property, assignable, fallback } = steps[index];
    const outcome = values[index];
    const value = typeof outcome === 'object' && outcome instanceof Failure ? outcome.value : outcome;
    if (!assignable) continue;
    if (value !== undefined) target[property] = value;
    else if (slots[index].fallback) target[property] = slots[index].fallback?.();
    else if (fallback.kind !== 'none' && readProperty(target, property) === undefined) {
      target[property] = fallback.kind === 'list' ? [] : undefined;
    }
  }
  return target;
}

export function construct({ options, target, name, plain }: Schema, values: Dictionary): Dictionary {
  const instance = options.construct?.(values);
  if (plain ? isObject(instance) : instance instanceof target) return instance as Dictionary;
  return mistake(`${name}: "construct" did not return an instance of ${name}. A subclass needs its own.`);
}

export function build(reader: Reader, values: readonly unknown[]): Dictionary {
  const { schema } = reader.plan;
  return schema.options.construct
    ? construct(schema, fill(reader, values, {}))
    : fill(reader, values, instantiate(schema.target));
}

/** Looks like an instance, but no constructor or setter has seen its values, so they need not be valid. */
export function sketch(target: Class, values: Dictionary): Dictionary {
  return Object.create(target.prototype as object, Object.getOwnPropertyDescriptors(values)) as Dictionary;
}

/** An instance of `target` with the fields of the first of `objects` that has each, to run that class's methods on. */
export function standIn(target: Class, objects: readonly object[]): Dictionary {
  const { fields, options } = schemaOf(target);
  const instance = options.construct ? {} : instantiate(target);
  for (const { property, storage } of fields) {
    const value = objects
      .map((object) => readProperty(object, property))
      .find((found) => found !== undefined);
    if (value !== undefined && (storage !== 'getter' || options.construct)) instance[property] = value;
  }
  return options.construct ? sketch(target, instance) : instance;
}
