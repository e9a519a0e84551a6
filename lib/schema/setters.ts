import { leadsOutside } from '../sandbox/calls-in-text';
import { textOfSetter } from '../sandbox/source-text';
import { descriptorOf, type Dictionary } from '../values/objects';
import { type Field, isRelation, type Schema } from './model';

/**
 * The class's setter that an assignment to this property runs. A library may have wrapped the class's getter and
 * setter on the instance, as MobX does. Any other property of the instance hides them.
 */
export function classSetterOf(object: object, key: string): object | undefined {
  const own = Object.getOwnPropertyDescriptor(object, key);
  const { get, set } = descriptorOf(Object.getPrototypeOf(object), key) ?? {};
  return !own || (own.set && get) ? set : undefined;
}

/** Whether a field's setter may write into another field or another object, or add or remove a child. */
export function mayReachOthers(field: Field, { target, fields }: Schema): boolean {
  const setterOf = (key: string): object | undefined => descriptorOf(target.prototype, key)?.set;
  const setter = setterOf(field.property);
  if (!setter) return false;
  const { backing, usesOthers, assigns, opensValue } = textOfSetter(setter);
  const isField = (key: string): boolean => fields.some(({ property }) => property === key);
  if (assigns.some((key) => key !== field.property && (isField(key) || setterOf(key)))) return true;
  return (opensValue && isRelation(field)) || (backing === undefined && (usesOthers || isRelation(field)));
}

/** The setter that a preview must run to show this field's value, unless it can be put in place directly. */
function setterToRun(object: object, field: Field, schema: Schema): object | undefined {
  const setter = classSetterOf(object, field.property);
  return setter && (textOfSetter(setter).backing === undefined || mayReachOthers(field, schema))
    ? setter
    : undefined;
}

const leading = new WeakMap<Schema, Map<string, boolean>>();

/**
 * Whether a preview with these properties changed would run code that shows an effect which no sandbox holds back,
 * such as an event on a module's bus. One that `isConstructed` runs the constructor and every setter.
 */
export function previewHasEffects(
  object: object,
  schema: Schema,
  changed: readonly string[],
  isConstructed: boolean,
): boolean {
  const known = leading.get(schema) ?? new Map<string, boolean>();
  const leads = (name: string, code: object | 'constructor' | undefined): boolean => {
    if (code && !known.has(name))
      leading.set(schema, known.set(name, leadsOutside(object, schema.target, code)));
    return code !== undefined && known.get(name) === true;
  };
  const fields = schema.fields.filter(({ property }) => isConstructed || changed.includes(property));
  return (
    (isConstructed && leads('constructor', 'constructor')) ||
    fields.some((field) => leads(field.property, setterToRun(object, field, schema)))
  );
}

/** A setter that only stores its value need not run, and so tells no listener at module level of a change to come. */
export function bypassPlainSetters(object: Dictionary, schema: Schema): void {
  for (const field of schema.fields) {
    const { get, set } =
      (!Object.hasOwn(object, field.property) && descriptorOf(object, field.property)) || {};
    const backing = set && !mayReachOthers(field, schema) ? textOfSetter(set).backing : undefined;
    if (backing !== undefined)
      Object.defineProperty(object, field.property, {
        get,
        set: (value: unknown) => (object[backing] = value),
        configurable: true,
      });
  }
}
