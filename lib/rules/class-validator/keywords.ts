import type { JsonSchema } from '../../types/contract';
import { definedIn } from '../../values/objects';
import type { Entry } from './store';

const KEYWORDS: Readonly<Record<string, (first: never, second: never) => JsonSchema>> = {
  min: (minimum: number) => ({ minimum }),
  max: (maximum: number) => ({ maximum }),
  isPositive: () => ({ exclusiveMinimum: 0 }),
  isNegative: () => ({ exclusiveMaximum: 0 }),
  isInt: () => ({ multipleOf: 1 }),
  minLength: (minLength: number) => ({ minLength }),
  maxLength: (maxLength: number) => ({ maxLength }),
  isLength: (minLength: number, maxLength?: number) => definedIn({ minLength, maxLength }),
  matches: (pattern: RegExp | string, flags?: string) => {
    const expression = new RegExp(pattern, flags);
    return /[imsv]/.test(expression.flags) ? {} : { pattern: expression.source };
  },
  isEmail: () => ({ format: 'email' }),
  isUuid: () => ({ format: 'uuid' }),
  isIn: (values: unknown[]) => ({ enum: [...values] }),
  isEnum: (_: unknown, values?: unknown[]) => (values ? { enum: [...values] } : {}),
  arrayNotEmpty: () => ({ minItems: 1 }),
  arrayMinSize: (minItems: number) => ({ minItems }),
  arrayMaxSize: (maxItems: number) => ({ maxItems }),
};

/** What JSON Schema can say about a constraint on a value of this JSON type. */
export function keywordsOf(
  { name = '', constraints = [], validateIf }: Entry,
  jsonType: unknown,
): JsonSchema {
  if (validateIf || (name === 'isInt' && jsonType === 'integer')) return {};
  if (name === 'isNotEmpty') return jsonType === 'string' ? { minLength: 1 } : {};
  return Object.hasOwn(KEYWORDS, name)
    ? KEYWORDS[name](constraints[0] as never, constraints[1] as never)
    : {};
}
