import { sameValue } from '../schema/equality';
import { type Field, instantiate, isRelation, type Schema } from '../schema/model';
import { schemaOfInstance } from '../schema/schema-of';
import { classOf, type Dictionary, isPlainObject, writeProperty } from '../values/objects';
import { copyStructure, DEEPEST_COMPARISON } from '../values/structure';

function enumerableKeys(object: object): string[] {
  return Reflect.ownKeys(object).filter((key) =>
    Object.prototype.propertyIsEnumerable.call(object, key),
  ) as string[];
}

/** A copy of lists, maps and plain objects; the value itself if it contains a cycle. */
export function detached(value: unknown): unknown {
  try {
    return copyStructure(value, (depth) => {
      if (depth > DEEPEST_COMPARISON) throw new RangeError();
    });
  } catch (error) {
    if (error instanceof RangeError) return value;
    throw error;
  }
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

export interface Copy {
  readonly copy: Dictionary;
  /** A field whose setter changes what it is given, so that its private state could not be carried over. */
  readonly distorted: Field | undefined;
}

/** A copy with the changes. It is made by the constructor, since nothing else gives it `#private` fields. */
export function changedCopy(original: Dictionary, schema: Schema, changes: Dictionary): Copy {
  const target = isPlainObject(original) ? schema.plain && schema.target : classOf(original);
  const copy = target ? instantiate(target) : {};
  const { fields } = schemaOfInstance(original) ?? schema;
  copyProperties(original, copy, fields);
  let distorted: Field | undefined;
  for (const field of fields) {
    const { property, storage, type } = field;
    if (
      storage !== 'accessor' ||
      Object.hasOwn(changes, property) ||
      sameValue(type, copy[property], original[property])
    )
      continue;
    copy[property] = original[property];
    if (sameValue(type, copy[property], original[property])) continue;
    // Rules at least see the right value through the getter.
    Object.defineProperty(copy, property, { value: original[property] });
    distorted = field;
  }
  return { copy: Object.assign(copy, changes), distorted };
}
