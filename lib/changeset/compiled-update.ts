import { type Code, identifier, join, js } from '../codegen/code';
import { compile } from '../codegen/compile';
import { ifAllowed } from '../engine/compiled/generate';
import { propertyCode } from '../engine/compiled/read-object';
import { passing } from '../engine/compiled/read-value';
import { Problem } from '../issues/problem';
import { isRepeatable, type Plan, type ScalarPlan, type Step } from '../plan/model';
import type { Locator } from '../sources/source';
import { mayHaveReferrers } from './referrers';
import { isIndependent } from './dependent-rules';
import { hasRelationRules } from './draft';
import { holdsAlready } from './held-values';
import type { Assignment } from './rollback';

// Most updates set a few good values in a class that has no rule over the whole object. Generated code lists those
// assignments directly. It runs none of the user's code, so at anything else it gives up, and drafts start over.

/** Adds the update's assignments to the list, or returns false. */
export type ListAssignments = (
  record: unknown,
  target: unknown,
  list: Assignment[],
  levelsLeft: number,
) => boolean;

const NEVER: ListAssignments = () => false;
const GIVE_UP = js`return false;`;

function keyOf({ key, plainKey }: Locator): string | undefined {
  return key ?? plainKey;
}

function isPlain(plan: Plan): boolean {
  const { schema, steps, mergeChecks, choice, knownKeys, linked, removeWhen, orm, source } = plan;
  return (
    source.kind === 'object' &&
    mergeChecks.length === 0 &&
    !(choice || knownKeys || linked || orm || schema.options.construct || schema.plain) &&
    removeWhen === undefined &&
    steps.every(
      ({ field, locator, inline }) => isIndependent(field) && keyOf(locator) !== undefined && !inline,
    )
  );
}

function scalarCode(step: Step, { guard, cast, rules, primitiveRange }: ScalarPlan): Code {
  const passes = (first: Code): Code => join([first, ...passing(rules, js`value`)], js` && `);
  const isReady = [
    guard ? js`(${passes(guard(js`value`))})` : js`false`,
    step.whenEmpty === null ? js`value === null` : js`false`,
  ];
  return js`if (!(${join(isReady, js` || `)})) {
      value = ${cast}(value);
      if (!(${passes(js`!(value instanceof ${Problem})`)})) ${GIVE_UP}
    }
    const previous = ${propertyCode(js`target`, step.property)};
    if (${primitiveRange ? js`previous !== value` : js`!${holdsAlready}(${step}, previous, value)`})
      list.push({ target, step: ${step}, value, previous, existed: previous !== undefined || ${step.property} in target, restore: undefined });`;
}

/** What to do with a value that was sent. */
function sentCode(step: Step): Code {
  const { value, property, fixed, relation } = step;
  if (!value || !isRepeatable(value) || !step.assignable) return GIVE_UP;
  const held = propertyCode(js`target`, property);
  if (value.kind === 'scalar' && fixed) {
    const isSame = value.guard && [
      value.guard(js`value`),
      ...passing(value.rules, js`value`),
      js`value === ${held}`,
    ];
    return isSame ? js`if (!(${join(isSame, js` && `)})) ${GIVE_UP}` : GIVE_UP;
  }
  if (value.kind === 'scalar') return scalarCode(step, value);
  if (value.kind !== 'object' || !relation || relation.mayBeLazy || hasRelationRules(step)) return GIVE_UP;
  return js`if (!${compiledUpdateOf(value.plan)}.list(value, ${held}, list, levelsLeft - 1)) ${GIVE_UP}`;
}

function compileUpdate({ schema, steps, keys }: Plan): ListAssignments {
  const fields = steps
    .filter((step) => step.included || keys.includes(step))
    .map(
      (step) => js`value = record[${keyOf(step.locator)}]; if (value !== undefined) { ${sentCode(step)} }`,
    );
  return compile(js`function ${identifier('update', schema.name)}(record, target, list, levelsLeft) {
    if (typeof record !== 'object' || record === null || record.constructor !== ${Object} || levelsLeft < 0) ${GIVE_UP}
    if (typeof target !== 'object' || target === null || target.constructor !== ${schema.target}) ${GIVE_UP}
    let value;
    ${join(fields)}
    return true;
  }`);
}

/** Compiles at its first use, since a class may lead back to itself. */
export class CompiledUpdate {
  constructor(private readonly plan: Plan) {}

  list: ListAssignments = (record, target, list, levelsLeft) => {
    const { plan } = this;
    const fits = isPlain(plan) && !mayHaveReferrers(plan.schema);
    this.list = (fits ? ifAllowed(plan, () => compileUpdate(plan)) : undefined) ?? NEVER;
    return this.list(record, target, list, levelsLeft);
  };
}

const compiledUpdates = new WeakMap<Plan, CompiledUpdate>();

function compiledUpdateOf(plan: Plan): CompiledUpdate {
  let compiled = compiledUpdates.get(plan);
  if (!compiled) compiledUpdates.set(plan, (compiled = new CompiledUpdate(plan)));
  return compiled;
}
