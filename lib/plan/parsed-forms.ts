import { type Form, formOfKeys, NEEDS_INDEXES } from '../sources/form';
import { type Contents, LIST, openIndexed } from '../types/containers';
import { type Dictionary, isObject, isPlainObject, readPath, toList } from '../values/objects';
import { childPlan, leavesOf, type Plan, type Step, stepsOfFamily, type ValuePlan } from './model';

/** Deeper than a form parser nests. */
const DEEPEST_CHILD = 32;

function isText(value: unknown): boolean {
  return typeof value === 'string';
}

function isFilled(item: unknown): item is Dictionary {
  return isPlainObject(item) && Object.keys(item).length > 0;
}

/** A field that takes one plain value, and so the last of several. */
function takesOneValue(value: ValuePlan | undefined): boolean {
  return value?.kind === 'scalar' && value.type.pure && !value.parse;
}

/** A list that would refuse a blank item, so that one in its first place can only be a hidden input. */
function refusesBlank(value: ValuePlan | undefined): boolean {
  if (value?.kind !== 'container' || value.type.container.keyed || value.parse) return false;
  return value.element.isEmpty('') && !value.element.nullable;
}

/**
 * A parser makes one child of `lines[][id]=1&lines[][id]=2`, with both values. Only a checkbox, which follows its
 * hidden input, has another reason to come twice.
 */
function mayBeSeveralChildren(plan: Plan, child: Dictionary): boolean {
  return stepsOfFamily(plan)
    .flatMap(leavesOf)
    .filter(({ value, field }) => takesOneValue(value) && field.type.name !== 'boolean')
    .some(({ names }) => names.some((name) => toList(readPath(child, name)).length > 1));
}

/** The lists among an aggregate's parts. A blank one must stay empty, or the aggregate would count as sent. */
function listsInAggregates(plan: Plan): Step[] {
  return stepsOfFamily(plan)
    .flatMap(({ value }) => (value?.kind === 'aggregate' ? value.plan.steps.flatMap(leavesOf) : []))
    .filter(({ value }) => value?.kind === 'container');
}

/**
 * Turns a parsed body back into form keys, as far as its relations go. Any other value stays as the platform has
 * nested it, since that cannot be undone: its parser closes the gaps between indexes.
 */
class FormKeys {
  readonly flat = Object.create(null) as Dictionary;
  /** The parsed body will be refused, and a form of it might hide why. */
  isFaulty = false;

  add(plan: Plan, record: Dictionary, above: string | undefined, depth: number): void {
    const steps = stepsOfFamily(plan).flatMap(leavesOf);
    const keyOf = (name: readonly string[]): string =>
      name.reduce<string | undefined>(
        (key, part) => (key === undefined ? part : `${key}[${part}]`),
        above,
      ) as string;
    const stepAt = (first: string): Step | undefined =>
      steps.find(({ names }) => names.some(([name]) => name === first));
    this.isFaulty ||= depth > DEEPEST_CHILD;
    for (const step of this.isFaulty ? [] : steps) {
      for (const name of step.names) {
        const value = readPath(record, name);
        const isEmptyPart = value === '' && listsInAggregates(plan).includes(step);
        // Variants may share a name, and their children are entered once.
        const isFirst = name.length > 1 || stepAt(name[0]) === step;
        if (value !== undefined && !isEmptyPart && isFirst) this.addField(step, value, keyOf(name), depth);
      }
    }
    for (const [name, value] of Object.entries(record).filter(([key]) => !stepAt(key))) {
      const [root] = name.split('.');
      // Such a key is no part of the field, as the `go.x` that an image button sends beside `go`.
      const isStray =
        root !== name &&
        !!stepAt(root) &&
        (Object.hasOwn(record, root) || takesOneValue(stepAt(root)?.value));
      if (isStray) this.isFaulty ||= plan.knownKeys !== undefined;
      else this.enter(keyOf([name]), value, depth === 1 && /[.[]/.test(name));
    }
  }

  private addField(step: Step, value: unknown, key: string, depth: number): void {
    const child = step.relation && !step.value?.parse ? childPlan(step) : undefined;
    const hasHiddenInput = Array.isArray(value) && value[0] === '' && refusesBlank(step.value);
    if (!child || !isObject(value) || hasHiddenInput)
      return this.enter(key, value, hasHiddenInput || takesOneValue(step.value));
    const isMany = step.relation?.many === true;
    const contents: Contents | undefined = isMany
      ? (LIST.open(value) ?? openIndexed(value))
      : { items: [value] };
    const { items = [], keys } = contents ?? {};
    this.isFaulty ||= !contents;
    // The keys of linked rows are no objects.
    if (items.length === 0 || !items.every(isFilled)) return this.enter(key, value, false);
    if (isMany && items.some((item) => mayBeSeveralChildren(child, item)))
      return this.enter(key, NEEDS_INDEXES, false);
    items.forEach((item, index) =>
      this.add(child, item, isMany ? `${key}[${keys?.[index] ?? index}]` : key, depth + 1),
    );
  }

  /** A form takes a list for a repeated key, so any other list is put into one. */
  private enter(key: string, value: unknown, mayRepeat: boolean): void {
    const isRepeated = mayRepeat && Array.isArray(value) && value.length > 0 && value.every(isText);
    this.flat[key] = isRepeated ? value : [value];
  }
}

/** A parsed form as a form again, so that its checkboxes, blank keys and dotted keys are understood. */
export function formOf(body: Dictionary, plan: Plan): Form | undefined {
  const keys = new FormKeys();
  keys.add(plan, body, undefined, 1);
  return keys.isFaulty ? undefined : formOfKeys(keys.flat);
}
