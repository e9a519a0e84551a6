import { throwSchemaError } from '../issues/schema-errors';
import type { Step } from '../plan/model';
import { instantiate, type Schema } from '../schema/model';
import { NOT_LOADED } from '../schema/relations';
import { type Dictionary, isObject, readProperty } from '../values/objects';
import type { Reader } from './contract';
import { Failure } from './outcome';

/** A class field without an initializer is an own `undefined`, which would wipe data in `Object.assign`. */
export function leaveAbsent(target: Dictionary, property: string): void {
  if (target[property] === undefined) delete target[property];
}

export function assign(target: Dictionary, { property, relation }: Step, value: unknown): void {
  if (!relation) target[property] = value;
  else if (value !== NOT_LOADED) relation.write(target, value);
}

/** Assigns each field's value, or its fallback where it has none. */
export function fill(
  { plan: { steps }, slots }: Reader,
  values: readonly unknown[],
  target: Dictionary,
): Dictionary {
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    if (!step.assignable) continue;
    const outcome = values[index];
    const value = typeof outcome === 'object' && outcome instanceof Failure ? outcome.value : outcome;
    const { property, fallback } = step;
    if (value !== undefined) assign(target, step, value);
    else if (slots[index].fallback) assign(target, step, slots[index].fallback?.());
    else if (fallback.kind === 'absent') leaveAbsent(target, property);
    else if (fallback.kind !== 'none' && readProperty(target, property) === undefined) {
      target[property] = fallback.kind === 'list' ? [] : undefined;
    }
  }
  return target;
}

export function construct({ options, target, name, plain }: Schema, values: Dictionary): Dictionary {
  const instance = options.construct?.(values);
  if (plain ? isObject(instance) : instance instanceof target) return instance as Dictionary;
  return throwSchemaError(
    `${name}: "construct" did not return an instance of ${name}. A subclass needs its own.`,
  );
}

export function build(reader: Reader, values: readonly unknown[]): Dictionary {
  const { schema } = reader.plan;
  return schema.options.construct
    ? construct(schema, fill(reader, values, {}))
    : fill(reader, values, instantiate(schema.target));
}
