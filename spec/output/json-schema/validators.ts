import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import type { JsonSchema } from 'class-morph';

export const TARGETS = ['draft-2020-12', 'draft-07', 'openapi-3.0'] as const;
export type Target = (typeof TARGETS)[number];

const OPTIONS = { strictTypes: false, strictTuples: false, allowUnionTypes: true, code: { optimize: false } };
const modern = addFormats(new Ajv2020(OPTIONS));
const older = addFormats(new Ajv(OPTIONS));

// The Schema Object of OpenAPI 3.0, and `definitions`, without which a document could not stand alone.
const OPENAPI_KEYWORDS = new Set(
  (
    'title description type format enum default example nullable readOnly writeOnly deprecated multipleOf ' +
    'minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength pattern items minItems maxItems ' +
    'uniqueItems properties required additionalProperties minProperties maxProperties allOf anyOf oneOf not ' +
    '$ref definitions'
  ).split(' '),
);

/** ajv knows `nullable` but not the boolean exclusive bounds. Throws on whatever OpenAPI 3.0 does not have. */
function fromOpenApi(schema: any): any {
  if (typeof schema === 'boolean') return schema;
  const foreign = Object.keys(schema).find((keyword) => !OPENAPI_KEYWORDS.has(keyword));
  if (foreign || Array.isArray(schema.type) || schema.type === 'null' || Array.isArray(schema.items))
    throw new Error(`Not OpenAPI 3.0: ${JSON.stringify(schema)}`);
  const result = { ...schema };
  delete result.example;
  for (const [exclusive, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ]) {
    if (!(exclusive in schema)) continue;
    if (schema[exclusive] !== true) throw new Error(`${exclusive} must be a boolean in OpenAPI 3.0.`);
    result[exclusive] = schema[bound];
  }
  for (const keyword of ['items', 'additionalProperties', 'not'])
    if (keyword in schema) result[keyword] = fromOpenApi(schema[keyword]);
  for (const keyword of ['allOf', 'anyOf', 'oneOf'])
    if (keyword in schema) result[keyword] = schema[keyword].map(fromOpenApi);
  for (const keyword of ['properties', 'definitions'].filter((name) => name in schema)) {
    const entries = Object.entries(schema[keyword]).map(([name, inner]) => [name, fromOpenApi(inner)]);
    result[keyword] = Object.fromEntries(entries);
  }
  return result;
}

/** ajv's verdict. It refuses a schema that breaks its meta-schema or has an unknown keyword. */
export function validatorFor(
  schema: JsonSchema,
  target: Target = 'draft-2020-12',
): (data: unknown) => boolean {
  const sent = JSON.parse(JSON.stringify(schema));
  // Before 2019 whatever stands beside a reference is ignored, though ajv applies it.
  if (target !== 'draft-2020-12' && /[^{]"\$ref":|"\$ref":"[^"]*",/.test(JSON.stringify(sent)))
    throw new Error(`A $ref has siblings in ${JSON.stringify(sent)}`);
  const ajv = target === 'draft-2020-12' ? modern : older;
  const validate = ajv.compile(target === 'openapi-3.0' ? fromOpenApi(sent) : sent);
  return (data) => validate(data) as boolean;
}
