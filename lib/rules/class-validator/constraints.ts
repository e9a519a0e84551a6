import { Problem, REQUIRED } from '../../issues/problem';
import { tagOf } from '../../values/objects';
import { isBuiltIn } from './fit';
import { fillTokens, messageOf, paramsOf } from './messages';
import {
  type ConstraintInstance,
  type Entry,
  type Implementation,
  implementationsOf,
  type ValidationArguments,
} from './store';

export interface Constraint {
  readonly entry: Entry;
  /** It was declared async. One that was not may still return a promise. */
  readonly waits: boolean;
  /** It may look at other fields. One that takes only the value cannot, and class-validator's own do not. */
  readonly seesObject: boolean;
  /** Its `validate` gives a truthy value to pass, or a promise of one. */
  instance(): ConstraintInstance;
  problem(details: ValidationArguments): Problem;
}

/** What class-validator's decorators say about one field, for one choice of groups. */
export interface Constraints {
  readonly optional: boolean;
  /** Enforced whatever the rest of the object holds. */
  readonly enforced: boolean;
  /** Enforced if the conditions hold, which only the finished object can tell. */
  readonly demands: readonly Entry[];
  /** The `[]` that an absent list gets would break a rule. */
  readonly needsItems: boolean;
  readonly conditions: readonly ((object: object, value: unknown) => unknown)[];
  readonly rules: readonly Constraint[];
  /** The `required` problem, in the words that `@IsDefined` or `@IsNotEmpty` were given. */
  required(targetName: string): Problem;
}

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
  return new Problem(REQUIRED.code, fillTokens(entry.message as string, details), paramsOf(entry));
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

/** Some of class-validator's own rules throw on odd input, such as `IsNumber` on 1e-7. That is no fault of the server. */
function failingOnThrow(source: () => ConstraintInstance): () => ConstraintInstance {
  const guarded: ConstraintInstance = {
    validate(value, details) {
      try {
        return source().validate(value, details);
      } catch {
        return false;
      }
    },
  };
  return () => guarded;
}

function constraintOf(entry: Entry, implementation: Implementation): Constraint {
  const instance = instanceSource(implementation);
  const code = implementation.name || entry.type;
  const params = paramsOf(entry);
  const validate = (implementation.target.prototype as Partial<ConstraintInstance>).validate;
  return {
    entry,
    waits: implementation.async === true || tagOf(validate) === 'AsyncFunction',
    seesObject: entry.validateIf !== undefined || !(isBuiltIn(entry) || validate?.length === 1),
    instance: isBuiltIn(entry) ? failingOnThrow(instance) : instance,
    problem: (details) => new Problem(code, messageOf(entry, instance, details), params),
  };
}

export function constraintsOf(entries: readonly Entry[], groups: readonly string[] = []): Constraints {
  const active = entries.filter(
    (entry) => entry.always || !entry.groups?.length || entry.groups.some((group) => groups.includes(group)),
  );
  const optional = active.some(isOptionalMark);
  const conditions = active
    .filter((entry) => entry.type === CONDITION && !isOptionalMark(entry))
    .map((entry) => entry.constraints?.[0] as Constraints['conditions'][number]);
  const demands = optional ? [] : active.filter(demandsValue);
  const enforced = conditions.length === 0 && demands.some(({ validateIf }) => !validateIf);
  // As a rule, IsDefined has work only among the items of a free-form list.
  const rules = active
    .filter(({ type, each }) => type === 'customValidation' || (type === 'isDefined' && each))
    .flatMap((entry) =>
      implementationsOf(entry).map((implementation) => constraintOf(entry, implementation)),
    );
  return {
    ...{ optional, enforced, conditions, rules },
    demands: enforced ? [] : demands,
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
