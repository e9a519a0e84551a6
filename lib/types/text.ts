import { js } from '../codegen/code';
import { wrongType } from '../issues/problem';
import { scalar, type ScalarType } from './contract';

const NOT_A_STRING = wrongType('string', 'a string');
const NOT_A_UUID = wrongType('uuid', 'a UUID');
const UUID = /^[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}$/i;

export const stringType: ScalarType = scalar({
  name: 'string',
  holds: 'string',
  keepsBlank: true,
  problem: NOT_A_STRING,
  caster: () => (raw) => (typeof raw === 'string' ? raw : NOT_A_STRING),
  primitive: 'string',
  guard: (value) => js`typeof ${value} === 'string'`,
  jsonSchema: () => ({ type: 'string' }),
});

function castUuid(raw: unknown): unknown {
  const text = typeof raw === 'string' ? raw.trim() : '';
  return UUID.test(text) ? text.toLowerCase() : NOT_A_UUID;
}

export const uuidType: ScalarType = scalar({
  name: 'uuid',
  holds: 'string',
  problem: NOT_A_UUID,
  caster: () => castUuid,
  fingerprint: (value) => (typeof value === 'string' ? value.toLowerCase() : value),
  jsonSchema: () => ({ type: 'string', format: 'uuid' }),
});
