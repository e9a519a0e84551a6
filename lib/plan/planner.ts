import { throwSchemaError } from '../issues/schema-errors';
import { withAdapterKey } from '../schema/adapter-key';
import { type Check, type Schema } from '../schema/model';
import { schemaOf } from '../schema/schema-of';
import { CALL_ACCESSOR_SOURCE, OBJECT_SOURCE } from '../sources/keyed';
import type { Source } from '../sources/source';
import { definedIn, toList } from '../values/objects';
import { ormOf, sourceOf } from './children';
import { namesAny } from './inclusion';
import { checkWrittenNames, knownKeysOf } from './keys';
import {
  type Choice,
  type Plan,
  type PlanMaker,
  type PlanPurpose,
  type PlanRequest,
  type PlanOptions,
  type Step,
  stepsOfFamily,
  valueWaits,
} from './model';
import { checksLeftByPatch, isCastToPatch } from './patches';
import { Selection } from './selection';
import { checkDraftsFit, needsDrafts } from './relations';
import { planSteps } from './steps';
import { unknownVariant } from './tags';
import { OTHER_TAG } from '../schema/variants';
import { checkUnions } from './unions';

type Unfinished = { -readonly [Key in keyof Plan]: Plan[Key] };

const REQUEST_KEYS = [
  'schema',
  'mode',
  'selection',
  'source',
  'prefix',
  'patchesChild',
  'inline',
  'chosen',
  'naming',
  'origin',
  'orm',
  'linked',
  'removeWhen',
] as const;
const UNPLANNED = {
  steps: [],
  keys: [],
  locks: [],
  checks: [],
  mergeChecks: [],
  constrained: [],
  choice: undefined,
  knownKeys: undefined,
  waits: false,
  needsDrafts: false,
};

function waits({ steps, checks, constrained, choice }: Plan): boolean {
  const variants = [...(choice?.plans.values() ?? [])];
  return (
    checks.length + constrained.length > 0 ||
    steps.some(({ value }) => valueWaits(value)) ||
    variants.some((plan) => plan.waits)
  );
}

/** Makes and keeps the plans for one root class, one purpose and one set of options. */
export class Planner implements PlanMaker {
  readonly merged: PlanOptions;
  /** By the record's class where there is one, so that a plan does not keep that class alive. */
  private plans = new WeakMap<Schema, Unfinished[]>();
  /** The plans being made. A queue, since classes refer to each other in cycles and long chains. */
  private queue: Unfinished[] | undefined;
  /** For each inline plan, those whose record it reads. */
  private readonly hosts = new WeakMap<Plan, readonly Plan[]>();
  private current: Plan | undefined;

  constructor(
    readonly purpose: PlanPurpose,
    readonly call: PlanOptions,
    defaults: PlanOptions,
    /** Given each batch of finished plans; may refuse them by throwing. */
    private readonly approve: (plans: readonly Plan[]) => void,
  ) {
    this.merged = { ...defaults, ...definedIn(call) };
  }

  root(schema: Schema): Plan {
    return this.whole(schema, Selection.of(schema, this.merged.only, this.merged.except));
  }

  whole(schema: Schema, selection = Selection.ALL): Plan {
    const { mode } = this.purpose;
    return this.plan({
      schema,
      mode,
      selection,
      source: this.rootSource(schema),
      prefix: '',
      patchesChild: false,
      inline: false,
      chosen: false,
      naming: undefined,
      origin: undefined,
      orm: ormOf(this, schema, undefined),
      linked: false,
      removeWhen: undefined,
    });
  }

  plan(given: PlanRequest): Plan {
    const request = { ...given, schema: withAdapterKey(given.schema, given.orm?.key) };
    const owner = request.origin ?? request.schema;
    const known = this.plans.get(owner) ?? [];
    const hosts = request.inline && this.current ? this.hostsFor(request, this.current) : undefined;
    const found = known.find((plan) => REQUEST_KEYS.every((key) => plan[key] === request[key]));
    if (found) return found;
    const { schema, mode, selection, source, prefix, patchesChild, inline, chosen, naming, origin } = request;
    const { orm, linked, removeWhen } = request;
    const plan: Unfinished = {
      schema,
      mode,
      selection,
      source,
      prefix,
      patchesChild,
      inline,
      chosen,
      naming,
      origin,
      orm,
      linked,
      removeWhen,
      planner: this,
      ...UNPLANNED,
    };
    this.plans.set(owner, [...known, plan]);
    if (hosts) this.hosts.set(plan, hosts);
    if (this.queue) this.queue.push(plan);
    else this.complete(plan);
    return plan;
  }

  private rootSource(schema: Schema): Source {
    const { mode, source } = this.purpose;
    if (source) return source;
    if (this.call.accessor && !mode.byProperty) return CALL_ACCESSOR_SOURCE;
    return sourceOf(schema, mode, this.merged.accessor ? CALL_ACCESSOR_SOURCE : OBJECT_SOURCE);
  }

  private hostsFor(request: PlanRequest, parent: Plan): readonly Plan[] {
    const hosts = [...(this.hosts.get(parent) ?? []), parent];
    if (
      !request.chosen &&
      hosts.some(({ schema, selection }) => schema === request.schema && selection === request.selection)
    ) {
      throwSchemaError(
        `${request.schema.name} would contain itself in flat keys without end. Nest it, or leave it out with "except".`,
      );
    }
    return hosts;
  }

  private complete(first: Unfinished): void {
    const queue = (this.queue = [first]);
    try {
      for (const plan of queue) this.fill((this.current = plan));
      [this.queue, this.current] = [undefined, undefined];
      for (const plan of queue) this.finish(plan);
      while (queue.filter((plan) => !plan.waits && (plan.waits = waits(plan))).length > 0);
      while (queue.filter((plan) => !plan.needsDrafts && (plan.needsDrafts = needsDrafts(plan))).length > 0);
      for (const plan of queue) checkDraftsFit(plan);
      for (const plan of queue) checkUnions(plan);
      this.approve(queue);
    } catch (error) {
      [this.queue, this.current, this.plans] = [undefined, undefined, new WeakMap()];
      throw error;
    }
  }

  private fill(plan: Unfinished): void {
    plan.steps = planSteps(this, plan);
    plan.keys = plan.steps.filter(({ field }) => plan.schema.keys.includes(field));
    plan.locks = plan.steps.filter(({ lock }) => lock);
    plan.constrained = plan.steps.filter(({ constraints }) => constraints);
    const checks = this.checksOf(plan);
    plan.checks = checks.filter(
      ({ partial, options: { path, needs = [] } }) =>
        !partial && [...toList(path), ...needs].every((property) => plan.selection.has(property)),
    );
    plan.mergeChecks = this.purpose.updating ? checks : plan.checks;
    plan.choice = this.choiceOf(plan);
  }

  private checksOf(plan: Plan): Check[] {
    if (plan.mode.copies || plan.linked) return [];
    const checks = [...plan.schema.checks, ...checksLeftByPatch(this, plan)];
    return checks.filter(({ options }) => namesAny(this.merged.groups, options.groups));
  }

  private choiceOf(plan: Plan): Choice | undefined {
    const { variants } = plan.schema;
    if (!variants || plan.chosen || plan.linked) return undefined;
    const step = plan.steps.find(({ property }) => property === variants.property) as Step;
    const planFor = (schema: Schema): Plan =>
      this.plan({ ...plan, schema, chosen: schema.target === plan.schema.target });
    const plans = new Map([...variants.classes].map(([tag, variant]) => [tag, planFor(schemaOf(variant))]));
    const isShared = ({ property }: Step): boolean => plan.steps.some((own) => own.property === property);
    const needsTag = (): Step[] => stepsOfFamily(plan).filter((other) => other.included && !isShared(other));
    const untagged = isCastToPatch({ planner: this, field: step.field })
      ? { plan: planFor(plan.schema), needsTag }
      : undefined;
    return {
      variants,
      step,
      plans,
      unknown: unknownVariant([...plans.keys()].filter((tag) => tag !== OTHER_TAG)),
      untagged,
    };
  }

  private finish(plan: Unfinished): void {
    const { mode, source, schema, inline } = plan;
    if (inline || plan.linked) return;
    const unknownKeys =
      mode.unknownKeys ?? this.call.unknownKeys ?? schema.options.unknownKeys ?? this.merged.unknownKeys;
    const takesAll = !mode.byProperty && plan.steps.some(({ rest }) => rest);
    if (unknownKeys === 'error' && source.kind === 'object' && !takesAll)
      plan.knownKeys = new Set([...knownKeysOf(plan), ...toList(plan.removeWhen)]);
    if (!mode.byProperty && source.kind !== 'format') checkWrittenNames(plan);
  }
}
