import { Problem } from '../../issues/problem';
import {
  type ConstraintInstance,
  type Entry,
  type Implementation,
  implementationsOf,
  type ValidationArguments,
} from './store';

export interface Constraint {
  readonly entry: Entry;
  /** Truthy to pass, or a promise of that. */
  test(value: unknown, details: ValidationArguments): unknown;
  problem(details: ValidationArguments): Problem;
}

/** What class-validator's decorators say about one field, for one choice of groups. */
export interface Constraints {
  readonly optional: boolean;
  /** Enforced whatever the rest of the object holds. */
  readonly enforced: boolean;
  /** Enforced if the conditions hold, which only the finished object can tell. */
  readonly demands: readonly Entry[];
  readonly conditions: readonly ((object: object, value: unknown) => unknown)[];
  readonly rules: readonly Constraint[];
}

const CONDITION = 'conditionalValidation';

function isOptionalMark({ type, name, constraints }: Entry): boolean {
  // Early 0.14 releases leave the entry unnamed, so only its function tells it from a ValidateIf.
  return (
    type === CONDITION &&
    (name === 'isOptional' || /object\[propertyName\] !== null/.test(String(constraints?.[0])))
  );
}

function demandsValue({ type, name, each }: Entry): boolean {
  return !each && (type === 'isDefined' || name === 'isNotEmpty');
}

function fillTokens(
  template: string,
  { constraints, value, property, targetName }: ValidationArguments,
): string {
  return template.replace(/\$(?:constraint(\d+)|value|property|target)/g, (token, position?: string) => {
    if (token === '$property') return property;
    if (token === '$target') return targetName;
    if (token === '$value')
      return ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : token;
    if (!Array.isArray(constraints) || Number(position) > constraints.length) return token;
    const constraint: unknown = constraints[Number(position) - 1];
    return Array.isArray(constraint) ? constraint.join(', ') : String(constraint);
  });
}

function isShowable(value: unknown): boolean {
  return Array.isArray(value)
    ? value.every(isShowable)
    : ['string', 'number', 'boolean'].includes(typeof value);
}

function constraintOf(entry: Entry, implementation: Implementation): Constraint {
  // The class that registerDecorator wraps around a plain validator needs no container. A user's class is
  // asked for each time, since useContainer may run later and may hand out an instance for each request.
  const wrapper =
    implementation.target.name === 'CustomConstraint' &&
    /\bvalidator\.validate\(/.test(String(implementation.target));
  const fixed = wrapper ? new implementation.target() : undefined;
  const instance = (): ConstraintInstance => fixed ?? implementation.instance;
  const shown = Array.isArray(entry.constraints) ? entry.constraints.filter(isShowable) : [];
  const params = {
    ...(shown.length > 0 && { constraints: shown }),
    ...(entry.context !== undefined && { context: entry.context }),
  };
  return {
    entry,
    test: fixed
      ? (value, details) => fixed.validate(value, details)
      : (value, details) => instance().validate(value, details),
    problem(details) {
      const own = typeof entry.message === 'function' ? entry.message(details) : entry.message;
      // A message follows its path, so the stock opening that names the property goes.
      const template =
        own ||
        instance()
          .defaultMessage?.(details)
          ?.replace(/^(?:each value in )?\$property /, '');
      return new Problem(
        implementation.name || entry.type,
        fillTokens(template || 'is invalid', details),
        params,
      );
    },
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
  const rules = active
    .filter(({ type }) => type === 'customValidation')
    .flatMap((entry) =>
      implementationsOf(entry).map((implementation) => constraintOf(entry, implementation)),
    );
  return { optional, enforced, demands: enforced ? [] : demands, conditions, rules };
}
