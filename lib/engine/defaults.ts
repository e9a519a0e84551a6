import { throwSchemaError } from '../issues/schema-errors';
import { DEFAULT_RUN_OPTIONS, Run } from '../issues/run';
import type { Step } from '../plan/model';
import { isNothing, isObject } from '../values/objects';
import type { Link, Reader } from './contract';
import { valueReader } from './interpreted/read-value';
import { EMPTY } from './outcome';
import { Problem } from '../issues/problem';
import { heldCaster, type Type } from '../types/contract';

/** Gives a value of the right kind as it is, one that the type can convert converted, and a `Problem` for any other. */
function typeCheckOf(type: Type): (value: unknown) => unknown {
  if (type.kind === 'container') {
    const check = typeCheckOf(type.element);
    return (value) =>
      isNothing(value)
        ? value
        : ((type.container.open(value)?.items.map(check) ?? [type.container.problem]).find(
            (item) => item instanceof Problem,
          ) ?? value);
  }
  const cast = heldCaster(type);
  if (!cast || type.kind !== 'scalar') return (value) => value;
  return (value) => {
    if (isNothing(value) || type.alsoHolds?.(value)) return value;
    const converted = cast(value, 0, 0);
    return converted instanceof Problem || typeof converted !== typeof value ? converted : value;
  };
}

/** A constant is read like any other value: that checks it against its rules, and copies it for each instance. */
export function defaultMaker(
  { fallback, label, whenEmpty, field }: Step,
  link: Link<Reader>,
): (() => unknown) | undefined {
  if (fallback.kind === 'function') {
    const check = typeCheckOf(field.type);
    return () => {
      const value = check(fallback.make());
      if (value instanceof Problem)
        throwSchemaError(`${label}: its default ${value.message}. Change the default or the type.`);
      return value === null && whenEmpty !== null
        ? throwSchemaError(`${label}: its default is null. Add nullable: true.`)
        : value;
    };
  }
  if (fallback.kind !== 'constant') return undefined;
  const { constant } = fallback;
  if (constant === null) return () => null;
  const read = valueReader(fallback.value, link);
  const make = (): unknown => {
    const run = new Run(DEFAULT_RUN_OPTIONS);
    const value = read(constant, run, 1);
    const [issue] = run.issues();
    if (!issue && value !== EMPTY) return value;
    return throwSchemaError(
      `${label}: its default ${issue ? [...issue.path, issue.message].join(' ') : 'is empty'}. Change the default or the rule.`,
    );
  };
  let primitive: unknown;
  return () => {
    if (primitive !== undefined) return primitive;
    const value = make();
    if (!isObject(value)) primitive = value;
    return value;
  };
}
