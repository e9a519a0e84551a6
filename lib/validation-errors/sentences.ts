import type { Issue } from '../issues/issue';
import { sentenceOf } from '../issues/problem';
import type { Step } from '../plan/model';
import { leafOf } from '../types/contract';
import { ignore, isNothing, isObject, isThenable } from '../values/objects';
import type { Origin } from './origins';

/** The name of a constraint, its message and its `context` option. */
export type Sentence = readonly [name: string, text: string, context?: unknown];

/** The rules of class-validator that are nearest to Morph's own, by the `expected` type or the option of an issue. */
const NEAREST: Readonly<Record<string, string>> = {
  string: 'isString',
  integer: 'isInt',
  number: 'isNumber',
  boolean: 'isBoolean',
  datetime: 'isDate',
  uuid: 'isUuid',
  list: 'isArray',
  object: 'isObject',
  min: 'min',
  max: 'max',
  minLength: 'minLength',
  maxLength: 'maxLength',
  minItems: 'arrayMinSize',
  maxItems: 'arrayMaxSize',
  pattern: 'matches',
};

const NEAREST_BY_CODE: Readonly<Record<string, string>> = {
  required: 'isDefined',
  not_nullable: 'isDefined',
  not_one_of: 'isIn',
  excluded: 'isNotIn',
  not_unique: 'arrayUnique',
};

/** The issues of a value that never got as far as class-validator's rules. */
const BEFORE_RULES = ['required', 'not_nullable', 'invalid_type', 'not_one_of'];

function nameFor({ code, params }: Issue): string {
  const option = code === 'invalid_type' ? String(params.expected) : Object.keys(params)[0];
  const isNearest =
    /^(?:invalid_type|too_small|too_big|pattern)$/.test(code) && Object.hasOwn(NEAREST, option);
  return isNearest ? NEAREST[option] : Object.hasOwn(NEAREST_BY_CODE, code) ? NEAREST_BY_CODE[code] : code;
}

/** The value as `@Type` would have handed it to the rules. */
function asConverted({ field }: Step, value: unknown): unknown {
  const { holds } = leafOf(field.type) as { holds?: string };
  const convert = (item: unknown): unknown => {
    if (isNothing(item) || isObject(item)) return item;
    if (holds === 'Date') return new Date(item as string);
    return holds === 'number' && field.options.coerce === true ? Number(item) : item;
  };
  return Array.isArray(value) ? value.map(convert) : convert(value);
}

/** What the field's rules say to the value that was sent. One that is async is not asked. */
function sentencesOfRules({ step, holder, value: sent, className = '' }: Origin): Sentence[] {
  if (!step?.constraints || !isObject(holder)) return [];
  const value = asConverted(step, sent);
  return step.constraints.rules.flatMap((rule): Sentence[] => {
    try {
      if (rule.waits || (rule.condition && !rule.condition(holder, value))) return [];
      const details = rule.details(value, holder, className);
      const verdicts = (rule.each && Array.isArray(value) ? value : [value]).map((item) =>
        rule.test(item, details),
      );
      for (const verdict of verdicts) if (isThenable(verdict)) verdict.then(undefined, ignore);
      const problem = verdicts.every(Boolean) ? undefined : rule.problem(details);
      return problem ? [[problem.code, problem.details?.sentence ?? '', problem.params.context]] : [];
    } catch {
      // A rule of the user's may count on a value of the right type, as it can in a cast.
      return [];
    }
  });
}

function nestingSentence({ step, value }: Origin, issue: Issue, property: string): Sentence[] {
  const entry = step?.field.constraints.find(({ type }) => type === 'nestedValidation');
  if (!entry || value === undefined || isObject(value) || issue.code === 'invalid') return [];
  const stock = `${entry.each ? 'each value in ' : ''}nested property $property must be either object or array`;
  const text = typeof entry.message === 'string' ? entry.message : stock;
  return [['nestedValidation', text.replaceAll('$property', () => property)]];
}

/** What class-validator would write for an issue on this property. */
export function sentencesFor(issue: Issue, origin: Origin | undefined, property: string): Sentence[] {
  if (issue.code === 'unknown_key') return [['whitelistValidation', `property ${property} should not exist`]];
  const hasOwnMessage = origin?.step?.value?.wording?.[issue.code] !== undefined;
  const isBeforeRules = origin && !hasOwnMessage && BEFORE_RULES.includes(issue.code);
  const asked = isBeforeRules
    ? [...nestingSentence(origin, issue, property), ...sentencesOfRules(origin)]
    : [];
  const text = sentenceOf(issue) ?? `${property} ${issue.message}`;
  return asked.length > 0 ? asked : [[nameFor(issue), text, issue.params.context]];
}
