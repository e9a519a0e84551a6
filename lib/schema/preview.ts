import { Sandbox } from '../sandbox/sandbox';
import { changesItsInstance, hasPrivateState, textOfSetter } from '../sandbox/source-text';
import { leafOf } from '../types/contract';
import {
  type Class,
  classOf,
  descriptorOf,
  type Dictionary,
  enumerableKeys,
  hasOwnSetters,
  isObject,
  isPlainObject,
  isRecordLike,
  lineageOf,
  putProperty,
  readProperty,
  toList,
} from '../values/objects';
import { sameStructure } from '../values/structure';
import { instantiate, isRelation, type Schema, storedFields } from './model';
import type { OrmAdapter } from './orm-adapter';
import { accessTo, peekField } from './relations';
import { schemaOfInstance } from './schema-of';
import { classSetterOf } from './setters';
import { holdsClasses } from '../types/composite';

// A preview is an object as it would be with other values, for rules to look at. Making one has no effect on any
// existing object: values are put in place directly, and a setter that must run does so in a sandbox.

type Values = ReadonlyMap<string, unknown>;

/** A sandbox that runs the methods of declared classes and of plain values. Those of a library may reach a database. */
export function newSandbox(shadowFor?: (object: Dictionary) => object | undefined): Sandbox {
  return new Sandbox((object) => schemaOfInstance(object) !== undefined, shadowFor);
}

/** Tells a sandbox which of these fields' values are children, and which are values of a type of the user's. */
export function introduce(
  sandbox: Sandbox,
  { fields, target }: Schema,
  values: Dictionary,
  onValue = sandbox.trust,
): void {
  for (const ancestor of lineageOf(target)) sandbox.calls.expect(ancestor);
  for (const field of fields) {
    for (const item of toList(values[field.property])) {
      if (isRelation(field)) sandbox.share(item);
      else if (!holdsClasses(field.type) && leafOf(field.type).name !== 'any') onValue(item);
    }
  }
}

/** The values of an object's fields, with relations out of their wrappers, less those that are `undefined`. */
export function storedValues(schema: Schema, object: object, orm?: OrmAdapter): Dictionary {
  const values: Dictionary = {};
  for (const field of storedFields(schema)) {
    const isPlain = !orm && !(isRelation(field) && accessTo(field, schema, orm).mayBeLazy);
    const value = isPlain ? readProperty(object, field.property) : peekField(object, field, schema, orm);
    if (value !== undefined) values[field.property] = value;
  }
  return values;
}

/** An arrow function or a bound method, which would go on reading the object that made it. */
export function isBoundFunction(object: object, key: string | symbol, { fields }: Schema): boolean {
  const value: unknown = Object.getOwnPropertyDescriptor(object, key)?.value;
  return typeof value === 'function' && !fields.some(({ property }) => property === key);
}

/** Whether only the constructor can make a working copy of this instance. */
export function needsConstructor(original: object, schema: Schema): boolean {
  if (isPlainObject(original) || schema.options.construct) return false;
  const prototype = Object.getPrototypeOf(original) as object;
  const isArrow = (key: string): boolean => isBoundFunction(original, key, schema) && !(key in prototype);
  return hasPrivateState(classOf(original) as Class) || Object.keys(original).some(isArrow);
}

/** Copies what an object stores. A library's hooks on the instance are read as values, and never carried over. */
export function copyState(
  original: Dictionary,
  preview: Dictionary,
  schema: Schema,
  put: (key: string | symbol, value: unknown, enumerable?: boolean) => void,
): void {
  const prototype = Object.getPrototypeOf(original) as object | null;
  for (const key of enumerableKeys(preview))
    if (!Object.hasOwn(original, key)) Reflect.deleteProperty(preview, key);
  for (const key of Reflect.ownKeys(original)) {
    const { get, enumerable } = Object.getOwnPropertyDescriptor(original, key) as PropertyDescriptor;
    // The prototype's own getter or method works on the preview, and the constructor has made its own functions.
    if (get ? descriptorOf(prototype, key)?.get : isBoundFunction(original, key, schema) && key in preview)
      continue;
    const value: unknown = Reflect.get(original, key);
    const isBookkeeping =
      !enumerable && ((isRecordLike(value) && !isPlainObject(value)) || Object.hasOwn(preview, key));
    if (!isBookkeeping) put(key, value, enumerable);
  }
}

/** Where a value can be put without a setter: in the property itself, or in the one behind it. */
function placeOf(source: object, property: string): string | undefined {
  const setter = classSetterOf(source, property);
  if (!setter) return property;
  const { backing } = textOfSetter(setter);
  return backing !== undefined && !classSetterOf(source, backing) ? backing : undefined;
}

/** Runs a setter, and gives what the field then holds; the value itself if the setter could not do its work. */
function tryOut(sandbox: Sandbox, preview: Dictionary, property: string, value: unknown): unknown {
  const blockedCalls = sandbox.calls.blocked;
  try {
    preview[property] = sandbox.copy(value);
    return sandbox.calls.blocked > blockedCalls ? value : (preview[property] ?? value);
  } catch {
    // If it throws for the real object too, the update reports that and puts everything back.
    return value;
  }
}

interface Making {
  /** The object that shows how the class stores its values: the original, or the preview itself if it is new. */
  readonly source: Dictionary;
  readonly preview: Dictionary;
  readonly schema: Schema;
  readonly orm: OrmAdapter | undefined;
}

/** Gives a preview the state of its source, then the `kept` values that only setters can carry, then the changes. */
function fill({ source, preview, schema, orm }: Making, kept: Values, changes: Dictionary): Dictionary {
  const placed = new Map<string, unknown>();
  const forSetters = new Map<string, unknown>();
  for (const [property, value] of Object.entries(changes)) {
    const field = schema.fields.find((each) => each.property === property);
    const wrapped =
      field && isRelation(field) ? accessTo(field, schema, orm).wrap(source, value, preview) : value;
    const place = wrapped === value ? placeOf(source, property) : property;
    if (place === undefined) forSetters.set(property, value);
    else placed.set(place, wrapped);
  }
  const sandbox = kept.size + forSetters.size > 0 || hasOwnSetters(preview) ? newSandbox() : undefined;
  if (sandbox)
    for (const values of [storedValues(schema, source, orm), changes]) introduce(sandbox, schema, values);
  const put = (key: string | symbol, value: unknown, enumerable?: boolean): void =>
    putProperty(preview, key, sandbox ? sandbox.copy(value, key) : value, enumerable);
  if (source !== preview) copyState(source, preview, schema, put);
  for (const [property, value] of placed) put(property, value);
  if (!sandbox) return preview;

  sandbox.adopt(preview);
  for (const [property, value] of kept) tryOut(sandbox, preview, property, value);
  const shown = [...forSetters].map(([property, value]) => {
    const held = tryOut(sandbox, preview, property, value);
    return [property, held === value ? value : sandbox.release(held)] as const;
  });
  sandbox.keepWrittenValues();
  sandbox.open();
  // The getter may read from an object that the sandbox kept the setter from changing.
  for (const [property, value] of [...kept, ...shown]) putProperty(preview, property, value, false);
  return preview;
}

/** The values of the fields that a copy can be given only through their setters. */
export function valuesBehindSetters(
  original: Dictionary,
  schema: Schema,
  orm: Making['orm'],
): Map<string, unknown> {
  const values = new Map<string, unknown>();
  for (const field of schema.fields) {
    const isBehindSetter = placeOf(original, field.property) === undefined;
    const value = isBehindSetter ? peekField(original, field, schema, orm) : undefined;
    if (value !== undefined) values.set(field.property, value);
  }
  return values;
}

/** A changed instance that its constructor has made, with the private state that its setters can carry. */
export function constructed(
  original: Dictionary,
  schema: Schema,
  changes: Dictionary,
  orm: Making['orm'],
): Dictionary {
  const kept = valuesBehindSetters(original, schema, orm);
  for (const property of Object.keys(changes)) kept.delete(property);
  return fill(
    { source: original, preview: instantiate(classOf(original) as Class), schema, orm },
    kept,
    changes,
  );
}

/**
 * The constructor gives private state its first value, and no setter may lead to it. So a getter that the changes
 * do not affect is answered by the original, and so is one that a copy gets wrong even without them.
 */
export function askOriginal(
  preview: Dictionary,
  original: Dictionary,
  schema: Schema,
  orm: Making['orm'],
  take = (value: unknown): unknown => value,
): Dictionary {
  let unchanged: Dictionary | undefined;
  for (const { prototype } of lineageOf(classOf(original) as Class).reverse()) {
    for (const [key, { get, set }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (!get || Object.hasOwn(preview, key)) continue;
      const read = (): unknown => {
        const value: unknown = get.call(preview);
        // The original would keep its answer, and go on giving it after the update.
        if (changesItsInstance(get)) return value;
        const before = (unchanged ??= constructed(original, schema, {}, orm))[key];
        if (sameStructure(value, before)) return take(original[key]);
        return set || isObject(before) || sameStructure(before, original[key]) ? value : take(original[key]);
      };
      Reflect.defineProperty(preview, key, { get: read, set, configurable: true });
    }
  }
  return preview;
}

/** A changed instance that was not made by its constructor, and so has no private state. */
export function barePreviewOf(
  original: Dictionary,
  schema: Schema,
  changes: Dictionary,
  orm?: OrmAdapter,
): Dictionary {
  const preview = Object.create(Object.getPrototypeOf(original) as object | null) as Dictionary;
  return fill({ source: original, preview, schema, orm }, new Map(), changes);
}

/** An instance as it would be with these changes. `schema` is that of its own class. */
export function previewOf(
  original: Dictionary,
  schema: Schema,
  changes: Dictionary,
  orm?: OrmAdapter,
): Dictionary {
  if (needsConstructor(original, schema))
    return askOriginal(constructed(original, schema, changes, orm), original, schema, orm);
  return barePreviewOf(original, schema, changes, orm);
}

/** A new instance as it would be with these values, which pass no setter and no `construct` and so may be invalid. */
export function previewOfUnchecked(schema: Schema, values: Dictionary): Dictionary {
  const { target, options, fields } = schema;
  const preview = options.construct
    ? (Object.create(target.prototype as object) as Dictionary)
    : instantiate(target);
  // Without its constructor it has no private state, and a getter that was left to read some would throw.
  if (options.construct) for (const { property } of fields) putProperty(preview, property, undefined);
  // A setter that a library has fixed on the instance cannot be passed by.
  const sandbox = hasOwnSetters(preview) ? newSandbox() : undefined;
  if (sandbox) introduce(sandbox, schema, values);
  for (const [property, value] of Object.entries(values))
    putProperty(preview, property, sandbox ? sandbox.copy(value) : value);
  sandbox?.adopt(preview);
  sandbox?.open();
  return preview;
}

/** A throwaway that reads like this object, as an instance of the schema's class. Its values may be invalid. */
export function previewLike(object: object, schema: Schema, values: () => Dictionary): Dictionary {
  if (!(object instanceof schema.target) || schema.options.construct || needsConstructor(object, schema))
    return previewOfUnchecked(schema, values());
  const preview = Object.create(Object.getPrototypeOf(object) as object) as Dictionary;
  for (const key of Reflect.ownKeys(object))
    Object.defineProperty(preview, key, {
      ...Object.getOwnPropertyDescriptor(object, key),
      configurable: true,
    });
  return preview;
}

function defaultsFor(schema: Schema, blank: Dictionary, values: Dictionary): Dictionary {
  const defaults: Dictionary = {};
  for (const field of storedFields(schema)) {
    const { property, options, kind, enforced } = field;
    const isList = (kind === 'listOf' || kind === 'hasMany') && !options.optional && !enforced;
    if (property in values || field.partial || field.inPatch || (options.default === undefined && !isList))
      continue;
    if (readProperty(blank, property) !== undefined) continue;
    const fallback: unknown = typeof options.default === 'function' ? options.default() : options.default;
    if (fallback !== undefined || isList) defaults[property] = fallback === undefined ? [] : fallback;
  }
  return defaults;
}

/** A new instance as it would be with these valid values, and the defaults of the other fields. */
export function previewOfNew(schema: Schema, values: Dictionary, orm?: OrmAdapter): Dictionary {
  if (schema.options.construct) return previewOfUnchecked(schema, values);
  const preview = instantiate(schema.target);
  return fill({ source: preview, preview, schema, orm }, new Map(), {
    ...values,
    ...defaultsFor(schema, preview, values),
  });
}

/** The same with each field from the first of `objects` that has it, to run a class's methods on other objects. */
export function previewAs(schema: Schema, objects: readonly object[], orm?: OrmAdapter): Dictionary {
  const values = objects.map((object) => storedValues(schema, object, orm)).reverse();
  return previewOfNew(schema, Object.assign({}, ...values) as Dictionary, orm);
}
