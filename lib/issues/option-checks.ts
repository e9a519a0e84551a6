import { isObject } from '../values/objects';
import { checkAll, throwSchemaError, unknownName } from './schema-errors';

/** What an option's value must be: a description for the error, and the test. */
export type Expectation = readonly [description: string, test: (value: unknown) => boolean];
export type Expectations = Readonly<Record<string, Expectation>>;

export function without(expectations: Expectations, names: readonly string[]): Expectations {
  return Object.fromEntries(Object.entries(expectations).filter(([name]) => !names.includes(name)));
}

export function listed([description, test]: Expectation): Expectation {
  return [`a list, each item ${description}`, (value) => Array.isArray(value) && value.every(test)];
}

export function either(...choices: Expectation[]): Expectation {
  return [
    choices.map(([description]) => description).join(' or '),
    (value) => choices.some(([, test]) => test(value)),
  ];
}

export function among(...choices: unknown[]): Expectation {
  return [choices.map((choice) => JSON.stringify(choice)).join(' or '), (value) => choices.includes(value)];
}

export const ANYTHING: Expectation = ['anything', () => true];
export const FLAG: Expectation = among(true, false);
export const TEXT: Expectation = ['a string', (value) => typeof value === 'string'];
export const TEXTS: Expectation = ['a list of strings', isTexts];
export const FUNCTION: Expectation = ['a function', (value) => typeof value === 'function'];
export const LIST: Expectation = ['a list', Array.isArray];
export const OBJECT: Expectation = ['an object', (value) => isObject(value) && !Array.isArray(value)];
export const COUNT: Expectation = [
  'a whole number from 0',
  (value) => Number.isInteger(value) && Number(value) >= 0,
];
export const LIMIT: Expectation = ['a whole number from 1', isLimit];

export function isTexts(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

export function isLimit(value: unknown): boolean {
  return value === Infinity || (Number.isInteger(value) && (value as number) >= 1);
}

export function checkOption(name: string, value: unknown, expectations: Expectations): void {
  if (!Object.hasOwn(expectations, name)) unknownName('option', name, Object.keys(expectations));
  const [description, test] = expectations[name];
  if (value !== undefined && !test(value)) throwSchemaError(`option "${name}" must be ${description}.`);
}

export function checkOptions(options: unknown, expectations: Expectations): void {
  if (!OBJECT[1](options)) throwSchemaError('the options must be an object.');
  checkAll(
    Object.entries(options as object).map(
      ([name, value]) =>
        () =>
          checkOption(name, value, expectations),
    ),
  );
}
