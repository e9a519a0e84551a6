import {
  among,
  ANYTHING,
  COUNT,
  either,
  type Expectation,
  type Expectations,
  FLAG,
  FUNCTION,
  LIST,
  listed,
  OBJECT,
  TEXT,
  TEXTS,
} from '../issues/option-checks';
import { isTimeZone } from '../types/dates/time-zone';
import { isObject, tagOf } from '../values/objects';
import type { FieldKind } from './model';

const SOME_TEXT: Expectation = [
  'a string that is not empty',
  (value) => typeof value === 'string' && value !== '',
];
const TEXT_OR_TEXTS: Expectation = [
  'a string or a list of strings',
  (value) => TEXT[1](value) || (TEXTS[1](value) && (value as []).length > 0),
];

const GROUPS_BY_DIRECTION: Expectation = [
  '{ input, output }',
  (value) =>
    OBJECT[1](value) &&
    Object.entries(value as object).every(([key, groups]) => /^(?:in|out)put$/.test(key) && TEXTS[1](groups)),
];

export const NAMING = either(among('snake_case', 'kebab-case', 'PascalCase', 'CONSTANT_CASE'), FUNCTION);
export const TIME_ZONE: Expectation = [
  'a time zone such as "Europe/Berlin", or "local"',
  (value) => typeof value === 'string' && isTimeZone(value),
];
export const COERCE = among(true, false, 'text');
export const UNKNOWN_KEYS = among('strip', 'error');
export const ACCESSOR: Expectation = [
  'an object with the functions field, listOf, hasOne and hasMany',
  (value) =>
    isObject(value) && ['field', 'listOf', 'hasOne', 'hasMany'].every((name) => FUNCTION[1](value[name])),
];

export const ORM: Expectation = [
  'an adapter, such as typeormAdapter()',
  (value) =>
    isObject(value) &&
    (TEXT[1](value.key) ||
      ['isLoaded', 'read', 'write', 'load', 'wrap', 'clone'].some((name) => FUNCTION[1](value[name]))),
];

const VALIDATE = { validate: either(FUNCTION, listed(FUNCTION)), message: either(TEXT, OBJECT) };
const SIZE = { minItems: COUNT, maxItems: COUNT, uniqueItems: FLAG };

/** The rule options of every field, which are also what `changeset.validate` takes. */
export const RULE_OPTIONS: Expectations = {
  min: ANYTHING,
  max: ANYTHING,
  greaterThan: ANYTHING,
  lessThan: ANYTHING,
  minLength: COUNT,
  maxLength: COUNT,
  maxBytes: COUNT,
  mimeTypes: TEXTS,
  noneOf: LIST,
  pattern: ['a RegExp', (value) => tagOf(value) === 'RegExp'],
  ...SIZE,
  ...VALIDATE,
};

const COMMON = {
  from: TEXT_OR_TEXTS,
  label: TEXT,
  optional: FLAG,
  requiredIf: FUNCTION,
  coerce: COERCE,
  stopAtFirst: FLAG,
  nullable: FLAG,
  default: ANYTHING,
  emptyValues: LIST,
  ...VALIDATE,
  constraints: listed(FUNCTION),
  immutable: FLAG,
  readOnly: FLAG,
  writeOnly: FLAG,
  compute: FUNCTION,
  redact: FLAG,
  groups: either(TEXTS, GROUPS_BY_DIRECTION),
  description: TEXT,
  example: ANYTHING,
  deprecated: FLAG,
};
const FOUND = { ...COMMON, aliases: TEXTS, xpath: TEXT, parse: FUNCTION };
const CONVERSION = { transform: FUNCTION, serialize: FUNCTION };
const RELATION = { ...FOUND, onUnknownKey: among('error', 'create'), link: FUNCTION, removeWhen: SOME_TEXT };
const VALUE = {
  ...FOUND,
  ...RULE_OPTIONS,
  ...CONVERSION,
  format: TEXT_OR_TEXTS,
  timeZone: TIME_ZONE,
  trueValues: TEXTS,
  falseValues: TEXTS,
  trim: FLAG,
  case: among('lower', 'upper'),
  column: COUNT,
  width: ['a whole number from 1', (value) => COUNT[1](value) && value !== 0] as Expectation,
  align: among('left', 'right'),
  pad: ['one character', (value) => typeof value === 'string' && /^[^\r\n]$/.test(value)] as Expectation,
  whitespace: among('preserve'),
};

export const FIELD_OPTIONS: Readonly<Record<FieldKind, Expectations>> = {
  field: { ...VALUE, key: FLAG, checkbox: FLAG, lock: among('check', 'increment') },
  listOf: { ...VALUE, separator: SOME_TEXT },
  hasOne: { ...RELATION, prefix: TEXT },
  hasMany: { ...RELATION, ...SIZE, onMissing: among('remove', 'keep', 'error') },
  aggregate: { ...COMMON, ...CONVERSION, split: FUNCTION },
};

export const CHECK_OPTIONS: Expectations = { path: TEXT, needs: TEXTS, groups: TEXTS };

export const SCHEMA_OPTIONS: Expectations = {
  name: SOME_TEXT,
  description: TEXT,
  naming: NAMING,
  unknownKeys: UNKNOWN_KEYS,
  coerce: COERCE,
  stopAtFirst: FLAG,
  compat: among('class-validator'),
  accessor: ACCESSOR,
  orm: ORM,
  construct: FUNCTION,
  discriminator: [
    '{ field, variants }, with at least one variant',
    (value) =>
      isObject(value) &&
      TEXT[1](value.field) &&
      isObject(value.variants) &&
      Object.keys(value.variants).length > 0,
  ],
  namespaces: OBJECT,
  csv: OBJECT,
};
