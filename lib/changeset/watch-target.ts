import { isRelation, type Schema, storedFields } from '../schema/model';
import type { OrmAdapter } from '../schema/orm-adapter';
import { peekField, relatedSchema } from '../schema/relations';
import { schemaOfInstance } from '../schema/schema-of';
import { isObject, toList } from '../values/objects';
import { structureFingerprint } from '../values/structure';
import type { Draft } from './draft';

/** Every value that a graph holds, in a fixed order. Each object is visited once. */
function valuesIn(root: object, rootSchema: Schema, orm: OrmAdapter | undefined): unknown[] {
  const values: unknown[] = [];
  const objects = new Map([[root, rootSchema]]);
  for (const [object, schema] of objects) {
    for (const field of storedFields(schema)) {
      const value = peekField(object, field, schema, orm);
      // By content, since a getter may hand out a new copy each time.
      if (!isRelation(field)) values.push(isObject(value) ? structureFingerprint(value) : value);
      for (const child of isRelation(field) ? toList(value) : []) {
        values.push(field, child);
        if (isObject(child) && !objects.has(child))
          objects.set(child, schemaOfInstance(child) ?? relatedSchema(field));
      }
    }
  }
  return values;
}

/** Notes a draft's target as it is now. The function tells whether it still is, and so whether a verdict stands. */
export function watchTarget({ target, reader }: Draft, hasRules: boolean): () => boolean {
  if (!target || !hasRules) return () => true;
  const { schema, orm } = reader.plan;
  const before = valuesIn(target, schema, orm);
  return () => {
    const now = valuesIn(target, schema, orm);
    return now.length === before.length && now.every((value, index) => Object.is(value, before[index]));
  };
}
