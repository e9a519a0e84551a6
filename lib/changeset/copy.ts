import { sameValue } from '../schema/equality';
import { type Field, instantiate, isRelation, type Schema } from '../schema/model';
import { schemaOfInstance } from '../schema/schema-of';
import { classOf, type Dictionary, isObject, isPlainObject, toList, writeProperty } from '../values/objects';
import { copyStructure, DEEPEST_COMPARISON, TOO_DEEP_TO_COPY } from '../values/structure';

function enumerableKeys(object: object): string[] {
  return Reflect.ownKeys(object).filter((key) =>
    Object.prototype.propertyIsEnumerable.call(object, key),
  ) as string[];
}

/** A copy of lists, maps and plain objects; the value itself if it contains a cycle. */
export function detached(value: unknown): unknown {
  const copy = copyStructure(value, DEEPEST_COMPARISON);
  return copy === TOO_DEEP_TO_COPY ? value : copy;
}

function copyProperties(original: Dictionary, copy: Dictionary, fields: readonly Field[]): void {
  const hasSetters = fields.some(({ storage }) => storage === 'accessor');
  for (const key of enumerableKeys(copy)) if (!Object.hasOwn(original, key)) delete copy[key];
  for (const key of enumerableKeys(original)) {
    const value = original[key];
    const field = fields.find(({ property }) => property === key);
    // An arrow function is bound to the object that made it.
    if (!field && typeof value === 'function' && typeof copy[key] === 'function' && Object.hasOwn(copy, key))
      continue;
    // A setter may write into another property's object, which the two must not share then.
    writeProperty(copy, key, hasSetters && !(field && isRelation(field)) ? detached(value) : value);
  }
}

/** A setter may give the children, which the original shares, a reference back to the copy. */
function restoreParent(children: unknown, original: Dictionary, copy: Dictionary): void {
  for (const child of toList(children).filter(isObject)) {
    for (const key of Object.keys(child)) if (child[key] === copy) child[key] = original;
  }
}

/** Runs a setter on the copy. False if the copy cannot hold the value that way, and only shows it. */
function setOnCopy(
  field: Field,
  original: Dictionary,
  copy: Dictionary,
  value: unknown,
  changed: boolean,
): boolean {
  const { property, type } = field;
  const before = original[property];
  if (!changed && sameValue(type, copy[property], value)) return true;
  copy[property] = value;
  if (isRelation(field)) restoreParent(before, original, copy);
  // The setter may write into an instance that the two share.
  const reachedOriginal = !sameValue(type, original[property], before);
  if (reachedOriginal) original[property] = before;
  else if (changed || sameValue(type, copy[property], value)) return true;
  Object.defineProperty(copy, property, { value });
  return false;
}

export interface Copy {
  readonly copy: Dictionary;
  /** A field whose setter changes what it is given, or writes outside its own instance. */
  readonly distorted: Field | undefined;
}

/** A copy with the changes. It is made by the constructor, since nothing else gives it `#private` fields. */
export function changedCopy(original: Dictionary, schema: Schema, changes: Dictionary): Copy {
  const target = isPlainObject(original) ? schema.plain && schema.target : classOf(original);
  const copy = target ? instantiate(target) : {};
  const { fields } = schemaOfInstance(original) ?? schema;
  copyProperties(original, copy, fields);
  let distorted: Field | undefined;
  for (const field of fields.filter(({ storage }) => storage === 'accessor')) {
    const changed = Object.hasOwn(changes, field.property);
    if (
      !setOnCopy(field, original, copy, changed ? changes[field.property] : original[field.property], changed)
    )
      distorted = field;
  }
  for (const [property, value] of Object.entries(changes)) {
    if (!fields.some((field) => field.property === property && field.storage === 'accessor'))
      copy[property] = value;
  }
  return { copy, distorted };
}
