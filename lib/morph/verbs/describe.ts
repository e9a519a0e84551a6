import { describeSchema } from '../../output/describe';
import { jsonSchemaOf } from '../../output/json-schema/document';
import { BUILT_IN, type MorphDefaults, JSON_SCHEMA_OPTIONS } from '../call-options';
import { planFor } from '../plan-for';
import { CASTS } from '../reading';
import type { Verbs } from '../signatures';

export function describeWith({ planOptions }: MorphDefaults): Verbs['describe'] {
  return (target) =>
    describeSchema(CASTS.get(target, undefined, planOptions).plan.schema, planOptions.naming);
}

export function jsonSchemaWith(defaults: MorphDefaults): Verbs['jsonSchema'] {
  return (target, options) => {
    const plan = planFor('Morph.jsonSchema', target, options, JSON_SCHEMA_OPTIONS, defaults);
    return jsonSchemaOf(plan, Array.isArray(target), options?.target ?? 'draft-2020-12');
  };
}

/** A class's resolved fields, as read-only data. */
export const describe: Verbs['describe'] = /* @__PURE__ */ describeWith(BUILT_IN);

/** The JSON Schema of what `cast` reads, or of what `dump` writes. */
export const jsonSchema: Verbs['jsonSchema'] = /* @__PURE__ */ jsonSchemaWith(BUILT_IN);
