import type { JsonSchema } from '../../types/contract';
import type { Entry } from './store';

type Keywords = (first: unknown, second: unknown, jsonType: unknown) => JsonSchema;

/** The `email` format refuses accents, and to most validators quotes, which the rule allows under any options. */
export const EMAIL_PATTERN = '^[\\s\\S]+@[^@]+$';

/** Property escapes, code point escapes and halves of characters, which mean something else in Unicode mode. */
const NEEDS_ITS_MODE = /\\[pPu]\{|\\u[dD][89a-fA-F]/;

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
  if (/[imsv]/.test(expression.flags)) return {};
  return !expression.unicode && NEEDS_ITS_MODE.test(expression.source) ? {} : { pattern: expression.source };
}

/** The rule also takes the names of a numeric enum, and members whose keys start with a digit. */
function inEnum(entity: unknown, listed: unknown, jsonType: unknown): JsonSchema {
  const all: unknown[] = Object.values(Object(entity));
  const isNumeric = jsonType === 'integer' || jsonType === 'number';
  return among([...members(listed), ...all.filter((value) => !isNumeric || typeof value === 'number')]);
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
    // Its options can admit "Name <address>", which is no address.
    const { allow_display_name: allowed, require_display_name: required } = Object(options) as JsonSchema;
    // Without an example, Swagger UI would make up text from the pattern.
    return allowed || required ? {} : { pattern: EMAIL_PATTERN, examples: ['user@example.com'] };
  },
  isUuid: () => ({ format: 'uuid' }),
  equals: (value) => among([value]),
  notEquals: (value) => notAmong([value]),
  isIn: among,
  isNotIn: notAmong,
  isEnum: inEnum,
  arrayNotEmpty: () => ({ minItems: 1 }),
  arrayMinSize: (least) => limit('minItems', least),
  arrayMaxSize: (most) => limit('maxItems', most),
};

/** What JSON Schema can say about a constraint on a value of this JSON type. */
export function keywordsOf({ name = '', constraints, validateIf }: Entry, jsonType: unknown): JsonSchema {
  if (validateIf || (name === 'isInt' && jsonType === 'integer')) return {};
  if (name === 'isNotEmpty') return jsonType === 'string' ? { minLength: 1 } : {};
  return Object.hasOwn(KEYWORDS, name) ? KEYWORDS[name](constraints?.[0], constraints?.[1], jsonType) : {};
}
