import { throwSchemaError } from '../../issues/schema-errors';
import { isRelation, type Schema } from '../../schema/model';
import { schemaOfInstance } from '../../schema/schema-of';
import { type Dictionary, isObject, toList, writeProperty } from '../../values/objects';
import { isOwnClass } from '../input/handling';
import { graphqlFieldsOf } from '../internals/graphql';
import { hasRules } from './arguments';

// An input type may have fields that only GraphQL declares, such as the `id` beside a `PartialType`. The schema asks
// the client for them and has checked them, so they arrive as they would without Morph.

const known = new WeakMap<Schema, readonly string[]>();

function otherFieldsOf(schema: Schema): readonly string[] {
  let names = known.get(schema);
  if (names) return names;
  const others = graphqlFieldsOf(schema.target).filter(
    ({ name }) => !schema.fields.some(({ property }) => property === name),
  );
  for (const { name, typeFn } of others) {
    const type = typeFn?.();
    if (isOwnClass(type) && hasRules(type))
      throwSchemaError(
        `${schema.name}.${name} holds a ${type.name}, whose rules would not run. Declare it with @HasOne or @HasMany.`,
      );
  }
  known.set(schema, (names = others.map(({ schemaName }) => schemaName)));
  return names;
}

/** Gives the instances that were cast from an argument the values of those fields, at any depth. */
export function addOtherFields(cast: unknown, argument: unknown): void {
  const sent = toList(argument);
  toList(cast).forEach((instance, index) => {
    const [schema, input] = [isObject(instance) && schemaOfInstance(instance), sent[index]];
    if (!schema || !isObject(input)) return;
    for (const name of otherFieldsOf(schema))
      if (Object.hasOwn(input, name)) writeProperty(instance as Dictionary, name, input[name]);
    for (const field of schema.fields) {
      const { property, options } = field;
      // These options may give other children than were sent, so that none can be matched to its input.
      const isAsSent =
        !options.link && !options.parse && !options.transform && options.removeWhen === undefined;
      if (isRelation(field) && isAsSent) addOtherFields((instance as Dictionary)[property], input[property]);
    }
  });
}
