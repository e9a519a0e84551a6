import { describeSchema, type SchemaDescription } from '../../output/describe';
import { jsonSchemaOf } from '../../output/json-schema/document';
import type { JsonSchema } from '../../types/contract';
import type { Class } from '../../values/objects';
import { BUILT_IN, type MorphDefaults, JSON_SCHEMA_OPTIONS } from '../call-options';
import type { JsonSchemaOptions } from '../options';
import { planFor } from '../plan-for';
import { CASTS } from '../reading';
import type { Each, Target } from '../targets';

/** The verbs that tell about a class. */
export interface DescribeVerbs {
  /** A class's resolved fields, as read-only data. */
  describe(this: void, target: Class): SchemaDescription;
  /** The JSON Schema of what `cast` reads in its canonical form, or of what `dump` writes. */
  jsonSchema<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    options?: JsonSchemaOptions<Each<Given>, Dotted>,
  ): JsonSchema;
}

export function describeWith({ planOptions }: MorphDefaults): DescribeVerbs['describe'] {
  return (target) =>
    describeSchema(CASTS.get(target, undefined, planOptions).plan.schema, planOptions.naming);
}

export function jsonSchemaWith(defaults: MorphDefaults): DescribeVerbs['jsonSchema'] {
  return (target, options) => {
    const plan = planFor('Morph.jsonSchema', target, options, JSON_SCHEMA_OPTIONS, defaults);
    return jsonSchemaOf(plan, Array.isArray(target), options?.target ?? 'draft-2020-12');
  };
}

/** A class's resolved fields, as read-only data. */
export const describe = /* @__PURE__ */ describeWith(BUILT_IN);

/** The JSON Schema of what `cast` reads, or of what `dump` writes. */
export const jsonSchema = /* @__PURE__ */ jsonSchemaWith(BUILT_IN);
