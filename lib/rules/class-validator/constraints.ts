import { js } from '../../codegen/code';
import { Problem, REQUIRED } from '../../issues/problem';
import { tagOf } from '../../values/objects';
import type { Constraint, Constraints } from '../constraint';
import { isBuiltIn } from './fit';
import { keywordsOf } from './keywords';
import { fillTokens, messagesOf, paramsOf } from './messages';
import {
  type ConstraintInstance,
  type Entry,
  type Implementation,
  implementationsOf,
  type ValidationArguments,
} from './store';

const CONDITION = 'conditionalValidation';
const WRAPPER_SOURCE = 'return validator.validate(value, validationArguments);';

/** One comparison of `object[propertyName]` with null or undefined, either way round, less its spaces. */
const COMPARISON =
  '(?:[\\w$]+\\[[\\w$]+\\]!==?(?:null|undefined|void0)|(?:null|undefined|void0)!==?[\\w$]+\\[[\\w$]+\\])';
const OPTIONAL_SOURCE = new RegExp(
  `^(?:function)?\\(?[\\w$,]+\\)?(?:=>)?(?:\\{return)?${COMPARISON}(?:&&${COMPARISON})?;?\\}?$`,
);

function isOptionalMark({ type, name, constraints, propertyName }: Entry): boolean {
  if (type !== CONDITION || name === 'isOptional') return type === CONDITION;
  // Early 0.14 releases leave the entry unnamed, so only its function, minified or not, tells it from a ValidateIf.
  const holds = constraints?.[0] as (object: object) => unknown;
  if (!OPTIONAL_SOURCE.test(String(holds).replace(/\s/g, ''))) return false;
  return [null, undefined, ''].every((value) => holds({ [propertyName]: value }) === (value === ''));
}

function demandsValue({ type, name, each, inPatch }: Entry): boolean {
  return !each && !inPatch && (type === 'isDefined' || name === 'isNotEmpty');
}

function demandsItems({ name, each, validateIf, constraints, inPatch }: Entry): boolean {
  if (each || validateIf || inPatch) return false;
  const [first] = constraints ?? [];
  if (name === 'arrayContains') return Array.isArray(first) && first.length > 0;
  return name === 'arrayNotEmpty' || (name === 'arrayMinSize' && Number(first) > 0);
}

/** A message function is left out: it is owed the instance, and presence is judged before there is one. */
function requiredProblem(demands: readonly Entry[], targetName: string): Problem {
  const entry = demands.find(({ message }) => message && typeof message === 'string');
  if (!entry) return REQUIRED;
  const details = { targetName, property: entry.propertyName, value: undefined, constraints: undefined };
  const sentence = fillTokens(entry.message as string, details);
  return new Problem(REQUIRED.code, sentence, paramsOf(entry), { sentence });
}

/**
 * The class that registerDecorator wraps around a plain validator needs no container, whose look-up slows
 * with every rule in the program. A user's class is asked for each time, since useContainer may run later and
 * may hand out an instance for each request.
 */
function instanceSource(implementation: Implementation): () => ConstraintInstance {
  const { target } = implementation;
  const { validate } = target.prototype as ConstraintInstance;
  if (!target.name.startsWith('CustomConstraint') || !String(validate).includes(WRAPPER_SOURCE))
    return () => implementation.instance;
  const wrapper = new target();
  return () => wrapper;
}

function constraintOf(entry: Entry, implementation: Implementation): Constraint<ValidationArguments> {
  const { propertyName: property, constraints, each = false, validateIf } = entry;
  const instance = instanceSource(implementation);
  const code = implementation.name || entry.type;
  const params = paramsOf(entry);
  const validate = (implementation.target.prototype as Partial<ConstraintInstance>).validate;
  // Some of class-validator's own rules throw on odd input, such as IsNumber on 1e-7. That is no fault of the server.
  const failsOnThrow = isBuiltIn(entry);
  return {
    each,
    condition: validateIf,
    waits: implementation.async === true || tagOf(validate) === 'AsyncFunction',
    // One that takes only the value cannot look at other fields, and class-validator's own do not.
    seesObject: validateIf !== undefined || !(isBuiltIn(entry) || validate?.length === 1),
    details: (value, object, targetName) => ({ targetName, property, object, value, constraints }),
    test(item, details) {
      try {
        return instance().validate(item, details);
      } catch (error) {
        if (failsOnThrow) return false;
        throw error;
      }
    },
    problem(details) {
      const { message, sentence } = messagesOf(entry, instance, details);
      return new Problem(code, message, params, { sentence });
    },
    jsonSchema: (jsonType) => keywordsOf(entry, jsonType),
    inline(item, value, object, targetName) {
      const test = failsOnThrow
        ? js`try { verdict = ${instance}().validate(${item}, details); } catch { verdict = false; }`
        : js`verdict = ${instance}().validate(${item}, details);`;
      return js`details = { targetName: ${targetName}, property: ${property}, object: ${object}, value: ${value}, constraints: ${constraints} }; ${test}`;
    },
  };
}

function isActive({ always, groups: own }: Entry, groups: readonly string[]): boolean {
  return always === true || !own?.length || own.some((group) => groups.includes(group));
}

function isRule({ type }: Entry): boolean {
  return type === 'customValidation' || type === 'isDefined';
}

function rulesOf(entries: readonly Entry[]): Constraint[] {
  return entries.flatMap((entry) =>
    implementationsOf(entry).map((implementation) => constraintOf(entry, implementation)),
  );
}

/** The constraints of a field of this class. */
export function constraintsIn(
  { compat }: { readonly compat?: string },
  entries: readonly Entry[],
  groups: readonly string[] = [],
): Constraints {
  if (!compat) return constraintsOf(entries.filter((entry) => isActive(entry, groups)));
  // With no group named, class-validator runs all rules. With one, a condition outside it does not hold its rules back.
  const named = entries.filter((entry) => groups.length === 0 || isActive(entry, groups));
  const hasGroupedRule = groups.length > 0 && named.some((entry) => isRule(entry) && entry.groups?.length);
  const active = named.filter(
    (entry) => !hasGroupedRule || entry.type !== CONDITION || entry.always || entry.groups?.length,
  );
  return {
    ...constraintsOf(active),
    enforced: false,
    demands: [],
    needsItems: false,
    judgesAbsence: true,
    rules: rulesOf(active.filter(isRule)),
  };
}

/** Whether `whitelist` strips the property, since all its decorators are for other groups than those named. */
export function isForOtherGroups(entries: readonly Entry[], groups: readonly string[] = []): boolean {
  return groups.length > 0 && entries.length > 0 && !entries.some((entry) => isActive(entry, groups));
}

function constraintsOf(active: readonly Entry[]): Constraints {
  const optional = active.some(isOptionalMark);
  const conditions = active
    .filter((entry) => entry.type === CONDITION && !isOptionalMark(entry))
    .map((entry) => entry.constraints?.[0] as Constraints['conditions'][number]);
  const demands = optional ? [] : active.filter(demandsValue);
  const enforced = conditions.length === 0 && demands.some(({ validateIf }) => !validateIf);
  // As a rule, IsDefined has work only among the items of a free-form list.
  const rules = rulesOf(
    active.filter((entry) => isRule(entry) && (entry.type !== 'isDefined' || entry.each)),
  );
  return {
    optional,
    enforced,
    conditions,
    rules,
    judgesAbsence: false,
    demands: enforced ? [] : demands.map(({ validateIf }) => ({ condition: validateIf })),
    needsItems: conditions.length === 0 && active.some(demandsItems),
    required: (targetName) => requiredProblem(demands, targetName),
  };
}

/** The rules of `entries` that a field with `own` lacks, each under its conditions, which must not loosen those. */
export function rulesToCarry(entries: readonly Entry[], own: readonly Entry[]): Entry[] {
  const conditions = entries
    .filter((entry) => entry.type === CONDITION && !isOptionalMark(entry))
    .map(({ constraints }) => constraints?.[0] as Constraints['conditions'][number]);
  return entries
    .filter(
      (entry) =>
        entry.type === 'customValidation' &&
        !own.includes(entry) &&
        !demandsValue(entry) &&
        !demandsItems(entry),
    )
    .map((entry) => ({
      ...entry,
      validateIf: (object: object, value: unknown) =>
        [...conditions, entry.validateIf].every((holds) => !holds || holds(object, value)),
    }));
}
