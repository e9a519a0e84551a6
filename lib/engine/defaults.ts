import { throwSchemaError } from '../issues/schema-errors';
import { DEFAULT_RUN_OPTIONS, Run } from '../issues/run';
import type { Step } from '../plan/model';
import { isObject } from '../values/objects';
import type { Link, Reader } from './contract';
import { valueReader } from './interpreted/read-value';
import { EMPTY } from './outcome';

/** A constant is read like any other value: that checks it against its rules, and copies it for each instance. */
export function defaultMaker(
  { fallback, label, whenEmpty }: Step,
  link: Link<Reader>,
): (() => unknown) | undefined {
  if (fallback.kind === 'function') {
    return () => {
      const value = fallback.make();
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
