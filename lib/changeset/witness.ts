import { isRelation, type Schema } from '../schema/model';
import { schemaOf, schemaOfInstance } from '../schema/schema-of';
import { storedFields } from '../schema/stand-ins';
import { type ClassType, leafOf } from '../types/contract';
import { isObject, isThenable, readProperty, toList } from '../values/objects';
import { structureFingerprint } from '../values/structure';
import type { Draft } from './draft';

/** Every value that a graph holds, in a fixed order. Each object is visited once. */
function valuesOf(root: object, rootSchema: Schema): unknown[] {
  const values: unknown[] = [];
  const objects = new Map([[root, rootSchema]]);
  for (const [object, schema] of objects) {
    for (const field of storedFields(schema)) {
      const value = readProperty(object, field.property);
      // By content, since a getter may hand out a new copy each time.
      if (!isRelation(field)) values.push(isObject(value) ? structureFingerprint(value) : value);
      for (const child of isRelation(field) && !isThenable(value) ? toList(value) : []) {
        values.push(field, child);
        if (isObject(child) && !objects.has(child))
          objects.set(child, schemaOfInstance(child) ?? schemaOf((leafOf(field.type) as ClassType).target()));
      }
    }
  }
  return values;
}

/** Notes a draft's target as it is now. The function tells whether it still is, and so whether a verdict stands. */
export function witness({ target, reader, settled }: Draft): () => boolean {
  if (!target || settled) return () => true;
  const before = valuesOf(target, reader.plan.schema);
  return () => {
    const now = valuesOf(target, reader.plan.schema);
    return now.length === before.length && now.every((value, index) => Object.is(value, before[index]));
  };
}
