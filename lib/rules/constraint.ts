import type { Code } from '../codegen/code';
import type { Problem } from '../issues/problem';
import type { JsonSchema } from '../types/contract';

// A constraint is a rule on one field that may look at the whole object, and so runs after all fields are read.
// The engine knows only this contract. `class-validator/` makes constraints of that library's decorators.

/** Whether something applies to this object and this value of the field. */
export type Condition = (object: object, value: unknown) => unknown;

export interface Constraint<Details = unknown> {
  /** It judges each item of a list, and not the list. */
  readonly each: boolean;
  readonly condition: Condition | undefined;
  /** It was declared async. One that was not may still return a promise. */
  readonly waits: boolean;
  /** It may look at other fields. */
  readonly seesObject: boolean;
  /** What `test` and `problem` are told about the field. */
  details(value: unknown, object: object, className: string): Details;
  /** Gives a truthy value to pass, or a promise of one. `item` is the value, or with `each` one of its items. */
  test(item: unknown, details: Details): unknown;
  problem(details: Details): Problem;
  /** The keywords that say the same about a value of this JSON type. */
  jsonSchema(jsonType: unknown): JsonSchema;
  /** Statements that do as `details` and `test` do, and leave their results in `details` and `verdict`. */
  inline(item: Code, value: Code, object: Code, className: string): Code;
}

/** A demand for a value, which holds if its condition does. */
export interface Demand {
  readonly condition: ((object: object, value: unknown, context: unknown) => unknown) | undefined;
  /** It is the field's `requiredIf`, which no other condition holds back. */
  readonly isOwn?: boolean;
}

/** The constraints of one field, for one choice of groups, and what they say about its presence. */
export interface Constraints {
  readonly optional: boolean;
  /** Enforced whatever the rest of the object holds. */
  readonly enforced: boolean;
  /** Enforced if the conditions hold, which only the finished object can tell. */
  readonly demands: readonly Demand[];
  /** The `[]` that an absent list gets would break a rule. */
  readonly needsItems: boolean;
  /** Nothing applies unless all of these hold. */
  readonly conditions: readonly Condition[];
  readonly rules: readonly Constraint[];
  /** The rules are asked about null, an initial value and no value too, unless the field is `optional`. */
  readonly judgesAbsence: boolean;
  /** The `required` problem, in the words that the field was given. */
  required(className: string): Problem;
}
