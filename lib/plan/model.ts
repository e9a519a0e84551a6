import type { Code } from '../codegen/code';
import type { Problem } from '../issues/problem';
import type { Wording } from '../issues/run';
import type { Constraints } from '../rules/constraint';
import type { Rule } from '../rules/rule';
import type { Validator } from '../rules/user-rules';
import type { Aggregation, Check, Field, Schema, Variants } from '../schema/model';
import type { Coerce, Naming, UnknownKeys } from '../schema/options';
import type { OrmAdapter } from '../schema/orm-adapter';
import type { RelationAccess } from '../schema/relations';
import type { KeyPath, Locator, Source } from '../sources/source';
import type { Contents } from '../types/containers';
import type { Cast, ContainerType, ScalarType, TypeOptions } from '../types/contract';
import type { RecordMode } from './modes';
import type { Selection } from './selection';
import type { PrimitiveRange } from './primitive-range';

/** The options that change a plan. */
export interface PlanOptions {
  readonly only?: readonly string[];
  readonly except?: readonly string[];
  readonly groups?: readonly string[];
  readonly naming?: Naming;
  readonly timeZone?: string;
  readonly orm?: OrmAdapter;
  readonly unknownKeys?: UnknownKeys;
  readonly coerce?: Coerce;
  readonly stopAtFirst?: boolean;
  readonly jit?: boolean;
  readonly excludeId?: boolean;
  readonly excludeTimestamps?: boolean;
  /** Only its presence matters; the accessor itself is found in each call. */
  readonly accessor?: unknown;
}

/** What a verb wants its plans for. */
export interface PlanPurpose {
  readonly mode: RecordMode;
  /** With `output`, the plan includes the fields that are written, not those that are read. */
  readonly io?: 'input' | 'output';
  /** There is an instance to merge into, so `PartialType` has nothing to add and its checks are due. */
  readonly updating?: boolean;
  /** A format's source. Without it, records are objects or go through an accessor. */
  readonly source?: Source;
}

/** What makes one plan differ from another of the same planner. */
export interface PlanRequest {
  readonly schema: Schema;
  readonly mode: RecordMode;
  readonly selection: Selection;
  readonly source: Source;
  readonly prefix: string;
  /** It reads a keyed child of a patch. */
  readonly patchesChild: boolean;
  /** It reads its parent's record. */
  readonly inline: boolean;
  /** The variant is settled, though the class has variants of its own. */
  readonly chosen: boolean;
  /** An aggregate's parts follow the naming of its class. */
  readonly naming: Naming | undefined;
  /** The declared class of the record, when that is an instance. */
  readonly origin: Schema | undefined;
  readonly orm: OrmAdapter | undefined;
  /** It reads a child of a `link` relation, which is named by its key and has no other field. */
  readonly linked: boolean;
  /** The flag by which its record asks to be removed. */
  readonly removeWhen: string | undefined;
}

export interface PlanMaker {
  readonly purpose: PlanPurpose;
  /** The call's options. They overrule `@Schema`. */
  readonly call: PlanOptions;
  /** The call's options over those of `Morph.with`. */
  readonly merged: PlanOptions;
  /** The plan for a request. While plans are being made it may still be unfinished. */
  plan(request: PlanRequest): Plan;
  /** The plan for a class by itself, without `only` and `except`. */
  whole(schema: Schema): Plan;
}

/** One field of a plan that is being made. */
export interface FieldRequest {
  readonly planner: PlanMaker;
  readonly request: PlanRequest;
  readonly field: Field;
  /** `Class.field`, for errors. */
  readonly label: string;
  readonly isKey: boolean;
  readonly lock: Step['lock'];
}

/** The rules on a value that is already cast. */
export interface Checking {
  /** `Class.field`, for errors. */
  readonly label: string;
  readonly rules: readonly Rule<unknown>[];
  readonly validators: readonly Validator<unknown>[];
  readonly wording: Wording | undefined;
  readonly stopsAtFirst: boolean;
  /** What a validator means by `false`. */
  readonly whenFalse: Problem;
}

interface ValueBase extends Checking {
  /** As an element or a member, it is `null` when it is empty. */
  readonly nullable: boolean;
  readonly isEmpty: (raw: unknown) => boolean;
  /** Set when there are `emptyValues`. */
  readonly isEmptyOnceCast: ((value: unknown) => boolean) | undefined;
  readonly parse: ((raw: unknown, context: unknown) => unknown) | undefined;
  readonly parsesNull: boolean;
  readonly transform: ((value: unknown, context: unknown) => unknown) | undefined;
  readonly serialize: ((value: unknown) => unknown) | undefined;
  readonly primitiveRange: PrimitiveRange | undefined;
}

export interface ScalarPlan extends ValueBase {
  readonly kind: 'scalar';
  readonly type: ScalarType;
  readonly options: TypeOptions;
  /** The type's cast, followed by `trim` and `case`. */
  readonly cast: Cast;
  readonly guard: ((value: Code) => Code) | undefined;
  /** The members of a union or a tuple. */
  readonly parts: readonly ValuePlan[] | undefined;
  /** Those of a union again without coercion, if they have any. */
  readonly exactParts: readonly ValuePlan[] | undefined;
}

export interface ContainerPlan extends ValueBase {
  readonly kind: 'container';
  readonly type: ContainerType;
  readonly element: ValuePlan;
  /** The items of raw input, in any of the forms that are allowed. */
  readonly open: (raw: unknown) => Contents | undefined;
  /** The rules on the number of items. They are among `rules` too. */
  readonly sizeRules: readonly Rule<number>[];
}

export interface ObjectPlan extends ValueBase {
  readonly kind: 'object';
  readonly plan: Plan;
}

export interface AggregatePlan extends ValueBase {
  readonly kind: 'aggregate';
  readonly plan: Plan;
  readonly combine: Aggregation['combine'];
  readonly split: ((value: unknown) => unknown) | undefined;
}

/** How one value is read and written. */
export type ValuePlan = ScalarPlan | ContainerPlan | ObjectPlan | AggregatePlan;

/** What a new instance gets for a field that the input left without a value. */
export type Fallback =
  | { readonly kind: 'function'; readonly make: () => unknown }
  | { readonly kind: 'constant'; readonly constant: unknown; readonly value: ValuePlan }
  /** These two give way to an initializer. `undefined` is assigned so that all toolchains give the same keys. */
  | { readonly kind: 'list' | 'undefined' }
  /** Leaves no own property, unless there is an initializer. */
  | { readonly kind: 'absent' }
  | { readonly kind: 'none' };

export interface Presence {
  /** The field may not be emptied, and needs a value unless its class is partial. */
  readonly enforced: boolean;
  readonly whenAbsent: Problem | undefined;
  /** A problem, `null` to store, or `undefined` to treat it as absent. */
  readonly whenEmpty: Problem | null | undefined;
}

/** One field of a plan. A field that is left out has a step too, for its default. */
export interface Step extends Presence {
  readonly index: number;
  readonly field: Field;
  readonly property: string;
  readonly label: string;
  /** It is read, or in a plan for output written. */
  readonly included: boolean;
  readonly assignable: boolean;
  /** It is a key or `immutable`: once it has a value, an update cannot change it. */
  readonly fixed: boolean;
  /** It is a version, which an update reads whether or not it is included. */
  readonly lock: 'check' | 'increment' | undefined;
  /** Set for a `@HasOne` and a `@HasMany`. */
  readonly relation: RelationAccess | undefined;
  /** The keys it is found under. The first is the one written. */
  readonly names: readonly KeyPath[];
  readonly locator: Locator;
  /** The locator's key and the value's range again. All steps have one hidden class, so the closures read them faster here. */
  readonly key: string | undefined;
  readonly primitiveRange: PrimitiveRange | undefined;
  /** The plan of a flat relation or an aggregate, which reads the same record as this step. */
  readonly inline: Plan | undefined;
  /** The issue paths of its children do not start with its own name. */
  readonly flat: boolean;
  /** Missing only if it is left out, and is no key or version. */
  readonly value: ValuePlan | undefined;
  readonly fallback: Fallback;
  readonly constraints: Constraints | undefined;
  /** Set for the `@Rest`. */
  readonly rest: { readonly isReserved: (key: string) => boolean; readonly merges: boolean } | undefined;
  /** For a discriminator field: the values that stand for this class, the usual one first. */
  readonly tags: readonly unknown[] | undefined;
}

export interface Choice {
  readonly variants: Variants;
  /** The discriminator's step. */
  readonly step: Step;
  readonly plans: ReadonlyMap<string, Plan>;
  readonly unknown: Problem;
  /** A patch may leave the tag out, if it uses none of these steps, which only some variants have. */
  readonly untagged: { readonly plan: Plan; readonly needsTag: () => readonly Step[] } | undefined;
}

/** Everything that is decided about reading or writing one class, for one set of options. */
export interface Plan extends PlanRequest {
  readonly planner: PlanMaker;
  readonly steps: readonly Step[];
  readonly keys: readonly Step[];
  readonly locks: readonly Step[];
  /** The checks on a new instance. */
  readonly checks: readonly Check[];
  /** Those on the result of an update, which is whole whatever the call leaves out. */
  readonly mergeChecks: readonly Check[];
  /** The steps that have class-validator rules. */
  readonly constrained: readonly Step[];
  /** Set when the record picks one of several classes. */
  readonly choice: Choice | undefined;
  /** Set when other keys are an issue. */
  readonly knownKeys: ReadonlySet<string> | undefined;
  /** Code of the user's that may be async runs somewhere in it or below it. */
  readonly waits: boolean;
  /** It has a relation with `link` or `removeWhen`, here or below. Only drafts can read those, even for a cast. */
  readonly needsDrafts: boolean;
}

function leafPlan(value: ValuePlan): Exclude<ValuePlan, ContainerPlan> {
  return value.kind === 'container' ? leafPlan(value.element) : value;
}

/** The plan of the instances or parts that a step holds. */
export function childPlan({ value }: Step): Plan | undefined {
  const leaf = value && leafPlan(value);
  return leaf?.kind === 'scalar' ? undefined : leaf?.plan;
}

/** The same for a value, of which a union or a tuple may have several. */
export function plansIn(value: ValuePlan | undefined): Plan[] {
  const leaf = value && leafPlan(value);
  if (!leaf) return [];
  return leaf.kind === 'scalar' ? (leaf.parts?.flatMap(plansIn) ?? []) : [leaf.plan];
}

/** A plan's steps and those of all its variants. */
export function stepsOfFamily(plan: Plan): Step[] {
  return [...plan.steps, ...[...(plan.choice?.plans.values() ?? [])].flatMap(stepsOfFamily)];
}

/** The steps that have a key of their own for this one: itself, or those of its flat child or its parts. */
export function leavesOf(step: Step): Step[] {
  if (step.rest) return [];
  return step.inline ? stepsOfFamily(step.inline).flatMap(leavesOf) : [step];
}

/** Reading the value runs none of the user's code, so an engine may try a short way first and then start over. */
export function isRepeatable(value: ValuePlan): boolean {
  const { parse, transform, isEmptyOnceCast, validators } = value;
  return (
    !parse &&
    !transform &&
    !isEmptyOnceCast &&
    validators.length === 0 &&
    (value.kind !== 'scalar' || value.type.pure)
  );
}

/** Whether reading the value may run code of the user's that is async. */
export function valueWaits(value: ValuePlan | undefined): boolean {
  if (!value) return false;
  if (value.validators.length > 0) return true;
  if (value.kind === 'container') return valueWaits(value.element);
  return value.kind === 'scalar'
    ? value.type.waits === true || !!value.parts?.some(valueWaits)
    : value.plan.waits;
}
