import { js } from '../codegen/code';
import { throwSchemaError } from '../issues/schema-errors';
import { wrongType } from '../issues/problem';
import { type Cast, type CastSettings, scalar, type ScalarType } from './contract';

const NOT_A_BOOLEAN = wrongType('boolean', 'true or false');

function meaning(value: boolean, words: readonly string[]): [string, boolean][] {
  // Blank text is empty before it gets here, though it may be the word that CSV writes.
  return words.filter((word) => word.trim() !== '').map((word) => [word.trim().toLowerCase(), value]);
}

function booleanCaster({ coerce, trueValues = [], falseValues = [] }: CastSettings): Cast {
  const ownTrue = new Map(meaning(true, trueValues));
  const ownFalse = meaning(false, falseValues);
  const clash = ownFalse.find(([word]) => ownTrue.has(word));
  if (clash) throwSchemaError(`"${clash[0]}" is in both trueValues and falseValues. Remove one.`);
  if (!coerce) return (raw) => (typeof raw === 'boolean' ? raw : NOT_A_BOOLEAN);
  const words = new Map([
    ...meaning(true, ['true', 't', 'yes', 'y', 'on', '1']),
    ...meaning(false, ['false', 'f', 'no', 'n', 'off', '0']),
    ...ownTrue,
    ...ownFalse,
  ]);
  return (raw) => {
    if (typeof raw === 'boolean') return raw;
    if (typeof raw !== 'string' && typeof raw !== 'number') return NOT_A_BOOLEAN;
    return words.get(raw as string) ?? words.get(String(raw).trim().toLowerCase()) ?? NOT_A_BOOLEAN;
  };
}

export const booleanType: ScalarType = scalar({
  name: 'boolean',
  holds: 'boolean',
  options: ['trueValues', 'falseValues'],
  problem: NOT_A_BOOLEAN,
  caster: booleanCaster,
  primitive: 'boolean',
  guard: (value) => js`typeof ${value} === 'boolean'`,
  jsonSchema: () => ({ type: 'boolean' }),
});
