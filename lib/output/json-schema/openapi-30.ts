import type { JsonSchema } from '../../types/contract';
import { definedIn, type Dictionary } from '../../values/objects';
import { sameStructure } from '../../values/structure';
import { type Change, mapSubschemas, rewrite, spelledOut, withAll, withLoneReference } from './subschemas';

/** The Schema Object allows no others, but for extensions. Without `definitions` a schema could not stand alone. */
const KEYWORDS = new Set(
  (
    'title description type format enum default example nullable readOnly writeOnly deprecated multipleOf ' +
    'minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength pattern items minItems maxItems ' +
    'uniqueItems properties required additionalProperties minProperties maxProperties allOf anyOf oneOf not ' +
    'discriminator externalDocs xml $ref definitions'
  ).split(' '),
);

/** The keywords that refuse values and have no form in 3.0. */
const LOST = (
  'prefixItems additionalItems unevaluatedItems contains patternProperties propertyNames unevaluatedProperties ' +
  'dependentRequired dependentSchemas dependencies if'
).split(' ');

const COMBINATORS = ['allOf', 'anyOf', 'oneOf'];
const ONLY_NULL: JsonSchema = { type: 'object', nullable: true, enum: [null] };

export const BOUNDS = [
  ['exclusiveMinimum', 'minimum', 1],
  ['exclusiveMaximum', 'maximum', -1],
] as const;

function losesRules(schema: unknown): boolean {
  let loses = false;
  rewrite(spelledOut(schema), (inner) => {
    loses ||= Array.isArray(inner.items) || LOST.some((keyword) => keyword in inner);
    return inner;
  });
  return loses;
}

function withChoice(schema: JsonSchema, anyOf: unknown[]): JsonSchema {
  return schema.anyOf === undefined ? { ...schema, anyOf } : withAll(schema, { anyOf });
}

/** A schema that loses a rule allows more, which under `not` or `oneOf` would refuse good values. */
function neverStricter(given: JsonSchema): JsonSchema {
  const schema = { ...given };
  if (schema.not !== undefined && losesRules(schema.not)) delete schema.not;
  const { oneOf, ...rest } = schema;
  // Morph's own variants stand under a required tag, by which they differ whatever else they lose.
  const isTagged = schema.required !== undefined && schema.type === 'object';
  return Array.isArray(oneOf) && !isTagged && oneOf.some(losesRules) ? withChoice(rest, oneOf) : schema;
}

function oneSchemaFor(forms: readonly unknown[]): JsonSchema {
  const schemas = forms.map(spelledOut);
  const distinct = schemas.filter(
    (one, index) => schemas.findIndex((other) => sameStructure(one, other)) === index,
  );
  return distinct.length > 1 ? { anyOf: distinct } : (distinct[0] ?? {});
}

/** A tuple becomes a list of what any of its positions allows. */
function withoutPositions(schema: JsonSchema): JsonSchema {
  const [positions, others] = Array.isArray(schema.items)
    ? [schema.items, schema.additionalItems]
    : [schema.prefixItems, schema.items];
  if (!Array.isArray(positions)) return schema;
  const maxItems = Math.min(
    Number(schema.maxItems ?? Infinity),
    others === false ? positions.length : Infinity,
  );
  if (maxItems <= positions.length) return { ...schema, items: oneSchemaFor(positions), maxItems };
  return { ...schema, items: others === undefined ? {} : oneSchemaFor([...positions, others]) };
}

/** The keys that a pattern described become additional ones. */
function withoutKeyPatterns(schema: JsonSchema): JsonSchema {
  const { patternProperties, additionalProperties: others } = schema;
  if (patternProperties === undefined || others === undefined) return schema;
  const forms = [...Object.values(patternProperties as Dictionary), ...(others === false ? [] : [others])];
  return { ...schema, additionalProperties: oneSchemaFor(forms) };
}

function withoutBooleans(given: JsonSchema): JsonSchema {
  const schema = { ...given };
  for (const keyword of ['items', 'not'])
    if (keyword in schema) schema[keyword] = spelledOut(schema[keyword]);
  for (const keyword of COMBINATORS)
    if (Array.isArray(schema[keyword])) schema[keyword] = schema[keyword].map(spelledOut);
  if (schema.properties === undefined) return schema;
  const properties = Object.entries(schema.properties as Dictionary);
  return {
    ...schema,
    properties: Object.fromEntries(properties.map(([key, one]) => [key, spelledOut(one)])),
  };
}

function withOlderNames({ examples, const: constant, $defs, ...schema }: JsonSchema): JsonSchema {
  return {
    ...schema,
    ...definedIn({
      definitions: $defs,
      example: Array.isArray(examples) ? examples[0] : undefined,
      enum: constant === undefined ? undefined : [constant],
      format: schema.contentEncoding === 'base64' ? 'byte' : undefined,
    }),
  };
}

function withoutEmptyLists(given: JsonSchema): JsonSchema {
  const schema = { ...given };
  if (sameStructure(schema.required, [])) delete schema.required;
  if (!sameStructure(schema.enum, [])) return schema;
  delete schema.enum;
  return { ...schema, not: {} };
}

function withOneType(schema: JsonSchema): JsonSchema {
  const { type, ...rest } = schema;
  if (type === undefined) return schema;
  const all: unknown[] = Array.isArray(type) ? type : [type];
  const types = all.filter((name) => name !== 'null');
  const nullable = types.length < all.length;
  if (types.length === 0) return { ...rest, ...ONLY_NULL };
  const typed = (name: unknown): JsonSchema => ({ type: name, ...(name === 'array' && { items: {} }) });
  // For 3.1, Swagger moves a `nullable` beside a combinator into it, and the type then refuses null.
  if (types.length === 1 && !(nullable && COMBINATORS.some((keyword) => keyword in schema)))
    return { ...typed(types[0]), ...rest, ...(nullable && { nullable }) };
  return withChoice(rest, [...types.map(typed), ...(nullable ? [{ ...ONLY_NULL }] : [])]);
}

function withFlaggedBounds(given: JsonSchema): JsonSchema {
  const schema = { ...given };
  for (const [exclusive, inclusive, sign] of BOUNDS) {
    const limit = schema[exclusive];
    if (typeof limit !== 'number') continue;
    if (sign * Number(schema[inclusive]) > sign * limit) delete schema[exclusive];
    else Object.assign(schema, { [inclusive]: limit, [exclusive]: true });
  }
  return schema;
}

function withKnownKeywords(schema: JsonSchema): JsonSchema {
  return Object.fromEntries(
    Object.entries(schema).filter(([keyword]) => KEYWORDS.has(keyword) || keyword.startsWith('x-')),
  );
}

const STEPS: readonly Change[] = [
  withoutPositions,
  withoutKeyPatterns,
  withoutBooleans,
  withOlderNames,
  withoutEmptyLists,
  withOneType,
  withFlaggedBounds,
  withKnownKeywords,
  withLoneReference,
];

/** From draft 2020-12. What has no form is left out, so the result allows every value that the original does. */
export function toOpenApi30(schema: JsonSchema): JsonSchema {
  return STEPS.reduce((changed, step) => step(changed), mapSubschemas(neverStricter(schema), toOpenApi30));
}
