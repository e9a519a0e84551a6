import { isObject } from '../values/objects';
import { MorphSchemaError } from './errors';

export function mistake(message: string): never {
  throw new MorphSchemaError(message);
}

/** Lets a type or a rule complain without knowing which class and field it belongs to. */
export function within<Value>(place: string, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof MorphSchemaError)) throw error;
    return mistake(error.message.replace(/^/gm, () => `${place}: `));
  }
}

/** Runs every action, so that one error lists all the mistakes. */
export function checkAll(actions: readonly (() => unknown)[]): void {
  const messages: string[] = [];
  for (const action of actions) {
    try {
      action();
    } catch (error) {
      if (!(error instanceof MorphSchemaError)) throw error;
      messages.push(error.message);
    }
  }
  if (messages.length > 0) mistake(messages.join('\n'));
}

function editDistance(left: string, right: string): number {
  let row = Array.from({ length: right.length + 1 }, (_, index) => index);
  for (let line = 0; line < left.length; line++) {
    const next = [line + 1];
    for (let column = 0; column < right.length; column++) {
      const substitution = row[column] + (left[line] === right[column] ? 0 : 1);
      next.push(Math.min(substitution, row[column + 1] + 1, next[column] + 1));
    }
    row = next;
  }
  return row[right.length];
}

/** `unknown option "mni". Did you mean "min"?`, or the choices when none is close. */
export function unknownName(noun: string, name: string, known: readonly string[]): never {
  const distances = known.map((choice) =>
    editDistance(name.slice(0, 64).toLowerCase(), choice.toLowerCase()),
  );
  const least = Math.min(...distances);
  const remedy =
    least <= 2 ? `Did you mean "${known[distances.indexOf(least)]}"?` : `Use one of: ${known.join(', ')}.`;
  return mistake(`unknown ${noun} "${name}". ${remedy}`);
}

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
  if (value !== undefined && !test(value)) mistake(`option "${name}" must be ${description}.`);
}

export function checkOptions(options: unknown, expectations: Expectations): void {
  if (!OBJECT[1](options)) mistake('the options must be an object.');
  checkAll(
    Object.entries(options as object).map(
      ([name, value]) =>
        () =>
          checkOption(name, value, expectations),
    ),
  );
}
