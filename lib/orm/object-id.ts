import { throwSchemaError } from '../issues/schema-errors';
import { wrongType } from '../issues/problem';
import { defineType } from '../types/custom';
import type { MorphType } from '../types/type-input';
import { asPrimitive } from '../values/objects';

const NOT_AN_OBJECT_ID = wrongType('objectId', 'an ObjectId (24 hex digits)');
const PATTERN = '^[0-9a-fA-F]{24}$';
const HEX = new RegExp(PATTERN);

/** One type for each class, so that a DTO and an entity which both name it agree. */
const types = new WeakMap<object, MorphType>();

/**
 * A type for the given ObjectId class, which is read from hex text and written as that.
 * @example \@Field(objectId(Types.ObjectId)) _id!: Types.ObjectId;
 */
export function objectId<Id extends object>(ObjectId: new (hex: string) => Id): MorphType<Id> {
  if (typeof ObjectId !== 'function')
    throwSchemaError('objectId takes the ObjectId class, as in objectId(Types.ObjectId).');
  const type =
    types.get(ObjectId) ??
    defineType<Id>({
      name: 'objectId',
      cast(raw) {
        // The constructor would also take a number, and make up an id.
        const text = asPrimitive(raw);
        return typeof text === 'string' && HEX.test(text.trim())
          ? new ObjectId(text.trim())
          : NOT_AN_OBJECT_ID;
      },
      dump: asPrimitive,
      jsonSchema: { type: 'string', pattern: PATTERN },
    });
  types.set(ObjectId, type);
  return type as MorphType<Id>;
}
