import { Problem, tooDeep, wrongType } from '../issues/problem';
import { type Dictionary, isPlainObject } from '../values/objects';
import { sameStructure, structureFingerprint } from '../values/structure';
import type { Equality } from '../values/value-index';
import { scalar, type ScalarType } from './contract';

const NOT_JSON = wrongType('json', 'a JSON value');

export const BY_STRUCTURE: Equality = {
  equals: (left, right) => sameStructure(left, right),
  fingerprint: (value) => structureFingerprint(value),
};

function copyJson(raw: unknown, depth: number, maxDepth: number): unknown {
  if (raw === null || typeof raw === 'string' || typeof raw === 'boolean' || Number.isFinite(raw)) return raw;
  const isList = Array.isArray(raw);
  if (!isList && !isPlainObject(raw)) return NOT_JSON;
  if (depth >= maxDepth) return tooDeep(maxDepth);
  const copy = (isList ? [] : {}) as Dictionary;
  for (const key of isList ? raw.keys() : Object.keys(raw)) {
    const item = (raw as Dictionary)[key];
    if (key === '__proto__' || (item === undefined && !isList)) continue;
    const copied = copyJson(item, depth + 1, maxDepth);
    if (copied instanceof Problem) return copied;
    copy[key] = copied;
  }
  return copy;
}

export const jsonType: ScalarType = scalar({
  ...BY_STRUCTURE,
  name: 'json',
  takesNull: 'always',
  keepsBlank: true,
  pure: false,
  problem: NOT_JSON,
  caster: () => copyJson,
  jsonSchema: () => ({}),
});

export const anyType: ScalarType = scalar({
  ...BY_STRUCTURE,
  name: 'any',
  takesNull: 'always',
  keepsBlank: true,
  pure: false,
  problem: wrongType('any', 'a value'),
  caster: () => (raw) => raw,
  jsonSchema: () => ({}),
});
