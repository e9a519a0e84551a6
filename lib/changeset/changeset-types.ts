import type { Issue, IssueCode, IssueParams, Result } from '../issues/issue';
import type { Validator } from '../rules/user-rules';
import type { ChildAt, ChildOf, DataKey, Path, RelationPath, Unwrapped } from '../schema/instance-types';
import type { CommonOptions, RuleOptions, SizeOptions } from '../schema/options';
import type { Change } from './diff';

type ChangeOf<Value> = unknown extends Value
  ? unknown
  : [ChildOf<Value>] extends [never]
    ? Value
    : Value extends readonly unknown[]
      ? Changeset<ChildOf<Value> & object>[]
      : Value extends object
        ? Changeset<Value>
        : Value;

/** What names the rows of a `link` relation, if their key is `id`. */
type KeysFor<Value> = Value extends readonly (infer Child)[]
  ? (Child | KeysFor<Child>)[]
  : Value extends { id?: infer Id }
    ? NonNullable<Id> | { id: NonNullable<Id> }
    : never;

/** The changed fields by property name. A relation's value is its changeset, or a list of them. */
export type Changes<Instance> = { readonly [Key in DataKey<Instance>]?: ChangeOf<Unwrapped<Instance[Key]>> };

/** What `changeset.validate` takes. For a list, the built-in value rules apply to each element. */
export interface ChangesetRules<Value>
  extends RuleOptions<Value>, SizeOptions, Pick<CommonOptions<Value>, 'message'> {}

/** An immutable value between input and instance. Every step returns a new one; only `apply` touches the target. */
export interface Changeset<Instance extends object = object> {
  /** Whether `apply` would work. Throws `MorphSchemaError` if that depends on an async rule. */
  readonly valid: boolean;
  /** Every issue so far, those of children and of `@Check` methods included. */
  readonly issues: Issue[];
  /** The fields whose valid new value differs from the current one. */
  readonly changes: Changes<Instance>;
  /** The change, else the current value. */
  get<Key extends DataKey<Instance>>(field: Key): Instance[Key];
  /** Whether the field is among `changes`. */
  changed(field: DataKey<Instance>): boolean;
  /** Sets a field from the program, even a `readOnly` one. Types and rules apply; earlier issues stay, `required` aside. */
  put<Key extends DataKey<Instance>>(
    field: Key,
    value: Instance[Key] | Unwrapped<Instance[Key]> | KeysFor<Unwrapped<Instance[Key]>> | null,
  ): Changeset<Instance>;
  /** Forgets a field's change. Its issues stay, and a new instance still needs its enforced fields. */
  drop(field: DataKey<Instance>): Changeset<Instance>;
  /** Adds an issue on a field, or on any other key. Its code is `invalid` unless you name another. */
  addIssue(
    field: DataKey<Instance> | (string & {}),
    message: string,
    params?: IssueParams,
    code?: IssueCode,
  ): Changeset<Instance>;
  /** Applies more rules to a field, if it changed and is not null. */
  validate<Key extends DataKey<Instance>>(
    field: Key,
    rules:
      | ChangesetRules<NonNullable<Unwrapped<Instance[Key]>>>
      | Validator<NonNullable<Unwrapped<Instance[Key]>>>,
  ): Changeset<Instance>;
  /** Demands a value in the merged result. Dotted paths fan out through lists. */
  validateRequired<const Dotted extends string>(...paths: Path<Instance, Dotted>[]): Changeset<Instance>;
  /** If the input has the field, it must have the same under `passwordConfirmation` or `password_confirmation`. */
  validateConfirmation(field: DataKey<Instance>): Changeset<Instance>;
  /** The input must have a ticked box under this name, which need not be a field. */
  validateAcceptance(field: DataKey<Instance> | (string & {})): Changeset<Instance>;
  /** Runs `step` on each child that the input touched at the end of a path of relations. Returns the root. */
  validateNested<const Dotted extends string>(
    path: RelationPath<Instance, Dotted>,
    step: (
      child: Changeset<ChildAt<Instance, Dotted> & object>,
    ) => Changeset<ChildAt<Instance, Dotted> & object>,
  ): Changeset<Instance>;
  /** What `apply` would change, or has changed. */
  diff(): Change[];
  /** Builds the instance, or updates the given one in place. Throws `MorphError` if there are issues. */
  apply(): Instance;
  /** `apply` with a result instead of a throw. */
  tryApply(): Result<Instance>;
  /** `apply`, after waiting for async rules. */
  applyAsync(): Promise<Instance>;
  /** `tryApply`, after waiting for async rules. */
  tryApplyAsync(): Promise<Result<Instance>>;
}
