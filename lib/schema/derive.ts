import { throwSchemaError } from '../issues/schema-errors';
import { IMPORT_CYCLE } from '../types/resolve-type';
import { type Class, type Dictionary, readProperty } from '../values/objects';
import { declare, type Derivation } from './declarations';
import { instantiate, type Schema } from './model';
import { previewAs } from './preview';

class Root {}

/**
 * Makes a class whose fields come from others. It does not extend them: their initializers would put back
 * the very properties that it leaves out.
 */
export function deriveClass(
  name: string,
  derivation: Derivation,
  schemaOf: (source: Class) => Schema,
  base: Class = Root,
): Class {
  const { sources, partial, keeps } = derivation;
  if (sources.length === 0 || sources.some((source) => typeof source !== 'function')) {
    throwSchemaError(`${name}: a class to derive from is missing. ${IMPORT_CYCLE}`);
  }
  class Derived extends base {
    constructor() {
      super();
      for (const source of sources.map(schemaOf))
        if (!partial || source.options.compat) copyInitialValues(source, keeps, this as Dictionary);
    }
  }
  Object.defineProperty(Derived, 'name', { value: name });
  declare(Derived).derivation = derivation;
  return Derived;
}

function copyInitialValues(source: Schema, keeps: Derivation['keeps'], instance: Dictionary): void {
  if (source.options.construct) return;
  const blank = instantiate(source.target);
  for (const { property, storage } of source.fields) {
    const value = keeps(property) && storage !== 'getter' ? readProperty(blank, property) : undefined;
    if (value !== undefined) instance[property] = value;
  }
}

/** A computed field stays computed, and so read-only, in a derived class. */
export function copyGetters(
  target: Class,
  { sources, partial, keeps }: Derivation,
  schemaOf: (source: Class) => Schema,
): void {
  for (const source of sources.map(schemaOf)) {
    if (source.options.construct) continue;
    for (const { property, storage } of source.fields) {
      if (storage !== 'getter' || !keeps(property)) continue;
      // The getter may need its own class's private state, so it runs on an instance of that class.
      function get(this: object): unknown {
        return partial ? undefined : previewAs(source, [this], source.options.orm)[property];
      }
      Object.defineProperty(target.prototype, property, { get, configurable: true });
    }
  }
}
