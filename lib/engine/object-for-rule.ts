import type { Plan } from '../plan/model';
import { Selection } from '../plan/selection';
import { type Schema, storedFields } from '../schema/model';
import { schemaOf } from '../schema/schema-of';
import { type Class, type Dictionary, readProperty } from '../values/objects';
import { withUnknownFields } from './unknown-fields';

/** What is known about an object that a rule is to look at. */
export interface RuleInput {
  readonly instance: object;
  /** It is the result of an update, and so as whole as it will ever be. */
  readonly merged: boolean;
  /** The fields that failed, or that a patch lacks. */
  readonly unknown: readonly string[];
}

/**
 * The object that a rule declared on `owner` is shown: the instance itself if it can be, else a throwaway of that
 * class from `make`. A rule may count on the enforced fields, so those that were left out count as unknown.
 */
export function objectForRule(
  owner: Class,
  { schema, selection }: Plan,
  { instance, merged, unknown }: RuleInput,
  make: (whole: Schema) => Dictionary,
): object {
  const isOwn = schema.plain ? owner === schema.target : instance instanceof owner;
  const isKnown = isOwn && unknown.length === 0;
  if (isKnown && (merged || selection === Selection.ALL)) return instance;
  const whole = isOwn && instance instanceof schema.target ? schema : schemaOf(owner);
  const leftOut = (object: object): string[] =>
    storedFields(whole)
      .filter(
        ({ enforced, property }) =>
          enforced && readProperty(object, property) === undefined && !(merged && property in instance),
      )
      .map(({ property }) => property);
  if (isKnown && leftOut(instance).length === 0) return instance;
  const subject = make(whole);
  return withUnknownFields(subject, [...new Set([...unknown, ...leftOut(subject)])]);
}
