import type { JsonSchema } from '../../types/contract';
import type { Entry } from './store';

type Keywords = (first: unknown, second: unknown) => JsonSchema;

function limit(keyword: string, value: unknown): JsonSchema {
  return Number.isFinite(value) ? { [keyword]: value } : {};
}

/** Other members, such as dates, are compared by identity and so match no input. */
function members(values: unknown): unknown[] {
  const isJson = (value: unknown): boolean =>
    typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  return Array.isArray(values) ? [...new Set(values.filter(isJson))] : [];
}

function among(values: unknown): JsonSchema {
  return members(values).length > 0 ? { enum: members(values) } : {};
}

function notAmong(values: unknown): JsonSchema {
  return members(values).length > 0 ? { not: among(values) } : {};
}

function matching(pattern: unknown, flags: unknown): JsonSchema {
  const expression = typeof pattern === 'string' ? new RegExp(pattern, flags as string) : (pattern as RegExp);
  // JSON Schema has no flags, and without them the pattern would refuse good values.
  return /[imsv]/.test(expression.flags) ? {} : { pattern: expression.source };
}

const KEYWORDS: Readonly<Record<string, Keywords>> = {
  min: (least) => limit('minimum', least),
  max: (most) => limit('maximum', most),
  isPositive: () => ({ exclusiveMinimum: 0 }),
  isNegative: () => ({ exclusiveMaximum: 0 }),
  isInt: () => ({ multipleOf: 1 }),
  minLength: (least) => limit('minLength', least),
  maxLength: (most) => limit('maxLength', most),
  isLength: (least, most) => ({ ...limit('minLength', least), ...limit('maxLength', most) }),
  matches: matching,
  isEmail: (options) => {
    // Its options can admit "Name <address>", which the format does not.
    const { allow_display_name: allowed, require_display_name: required } = Object(options) as JsonSchema;
    return allowed || required ? {} : { format: 'email' };
  },
  isUuid: () => ({ format: 'uuid' }),
  equals: (value) => among([value]),
  notEquals: (value) => notAmong([value]),
  isIn: among,
  isNotIn: notAmong,
  isEnum: (_, values) => among(values),
  arrayNotEmpty: () => ({ minItems: 1 }),
  arrayMinSize: (least) => limit('minItems', least),
  arrayMaxSize: (most) => limit('maxItems', most),
};

/** What JSON Schema can say about a constraint on a value of this JSON type. */
export function keywordsOf({ name = '', constraints, validateIf }: Entry, jsonType: unknown): JsonSchema {
  if (validateIf || (name === 'isInt' && jsonType === 'integer')) return {};
  if (name === 'isNotEmpty') return jsonType === 'string' ? { minLength: 1 } : {};
  return Object.hasOwn(KEYWORDS, name) ? KEYWORDS[name](constraints?.[0], constraints?.[1]) : {};
}
