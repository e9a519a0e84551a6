import { Problem } from '../issues/problem';
import type { Run } from '../issues/run';
import {
  entriesOf,
  type FormEntry,
  groupByName,
  isForm,
  nestedBodyOf,
  splitKey,
  wholeName,
} from '../sources/form';
import type { KeyPath } from '../sources/source';
import { leafOf, type Type } from '../types/contract';
import { type Dictionary, readPath, writePath, writeProperty } from '../values/objects';
import {
  type ContainerPlan,
  leavesOf,
  type Plan,
  type ScalarPlan,
  type Step,
  stepsOfFamily,
  type ValuePlan,
} from './model';
import { TEXT } from './modes';
import { formOf } from './parsed-forms';
import { chooseVariant, siblingOf } from './routing';
import { shapeOfPlan } from './unions';

// A form is a flat list of keys and values. What nests, what is a list and what a missing checkbox means all depend
// on the class. So the plan turns a form into a plain record, which is then read like any other.

const isDirect = ({ key }: FormEntry): boolean => key === '';
const isBlank = (value: unknown): boolean => typeof value === 'string' && value.trim() === '';
const isIndex = (name: string): boolean => /^(?:0|[1-9]\d*)$/.test(name);

const VALUE_AND_MEMBERS = new Problem('invalid_type', 'is sent both as a value and with keys below it');

/** `a=1&a[b]=2`, of which an object could keep only one. A blank value is a hidden input, and says nothing. */
function hasStrayValue(entries: readonly FormEntry[]): boolean {
  return entries.some((entry) => isDirect(entry) && !isBlank(entry.value));
}

/** The entries of one object, from which its fields take theirs. */
class Keys {
  private readonly literal = new Map<string, FormEntry[]>();
  private readonly groups: Map<string, FormEntry[]>;
  private readonly used = new Set<string>();

  /** `names` are those that fields have. One with a dot or a bracket in it is a key as it stands. */
  constructor(entries: readonly FormEntry[], names: readonly string[]) {
    for (const name of names) if (/[.[]/.test(name)) this.literal.set(name, []);
    const nested = entries.filter(({ key, value }) => {
      const whole = this.literal.size > 0 ? wholeName(key) : '';
      const name = [...this.literal.keys()].find(
        (each) => whole.startsWith(each) && /^(?:$|[.[])/.test(whole.slice(each.length)),
      );
      if (name !== undefined) this.literal.get(name)?.push({ key: whole.slice(name.length), value });
      return name === undefined;
    });
    this.groups = groupByName(nested);
  }

  take([first, ...deeper]: KeyPath): FormEntry[] {
    const own = this.literal.get(first);
    this.used.add(first);
    return deeper.reduce(
      (entries, name) => groupByName(entries.filter((entry) => !isDirect(entry))).get(name) ?? [],
      own ?? this.groups.get(first) ?? [],
    );
  }

  /** The entries that no field took, by their first name. */
  others(): [string, FormEntry[]][] {
    return [...this.groups].filter(([name]) => !this.used.has(name));
  }
}

/** `lines[][sku]` starts a new item whenever a key comes again. */
function itemsOfUnindexed(entries: readonly FormEntry[]): FormEntry[][] {
  const items: FormEntry[][] = [];
  let seen = new Set<string>();
  for (const entry of entries) {
    // A checkbox comes straight after its hidden input, under the same key.
    const continues = entry.key.endsWith('[]') || (seen.size > 1 && items.at(-1)?.at(-1)?.key === entry.key);
    if (items.length === 0 || isDirect(entry) || (seen.has(entry.key) && !continues)) {
      items.push([]);
      seen = new Set();
    }
    items[items.length - 1].push(entry);
    seen.add(entry.key);
  }
  return items;
}

export function takesFile(type: Type): boolean {
  const leaf = leafOf(type);
  return leaf.name === 'file' || (leaf.kind === 'scalar' && !!leaf.composition?.parts.some(takesFile));
}

/** A file input cannot show the present file, so in an update one with nothing chosen means "keep it". */
function keepsItsFile({ field, names }: Step, keys: Keys, { planner }: Plan): boolean {
  return (
    (planner.purpose.updating === true || field.partial) &&
    takesFile(field.type) &&
    names.every((name) => keys.take(name).every(({ value }) => isBlank(value)))
  );
}

class FormReader {
  constructor(private readonly run: Run) {}

  object(plan: Plan, entries: readonly FormEntry[], depth: number, existing?: object): Dictionary {
    const record: Dictionary = {};
    // The engine refuses it at this depth, whatever it holds.
    if (depth > this.run.settings.maxDepth) return record;
    const keys = new Keys(
      entries,
      stepsOfFamily(plan)
        .flatMap(leavesOf)
        .flatMap(({ names }) => names.map(([name]) => name)),
    );
    const chosen = this.variant(plan, keys, record, depth, existing);
    for (const step of stepsOfFamily(chosen).flatMap(leavesOf))
      if (!keepsItsFile(step, keys, chosen)) this.field(step, keys, record, depth);
    if (depth > 1) dropBlankKeys(chosen, record);
    untick(chosen.steps, record, true);
    const rest = chosen.steps.find((step) => step.rest)?.value;
    for (const [name, group] of keys.others()) {
      if (rest?.kind === 'container' && name !== chosen.removeWhen)
        writeProperty(record, name, this.other(rest.element, group, depth));
      else for (const { key, value } of group) writeProperty(record, name + key, value);
    }
    return record;
  }

  /** The variant that the form names. Without one, the update will find the child's, so the keys of all are read. */
  private variant(plan: Plan, keys: Keys, record: Dictionary, depth: number, existing?: object): Plan {
    const { choice, planner } = plan;
    if (!choice) return plan;
    this.field(choice.step, keys, record, depth);
    const oneLevel = { ...plan, choice: { ...choice, plans: withoutChoices(choice.plans) } };
    const found = chooseVariant(oneLevel, record, this.run, existing, !planner.purpose.updating);
    const chosen =
      found instanceof Problem
        ? undefined
        : [...choice.plans.values()].find(({ schema }) => schema === found.schema);
    return chosen ? this.variant(chosen, keys, record, depth, existing) : plan;
  }

  /** A member of a `@Rest`. In one of no fixed type, a repeated key is a list. */
  private other(element: ValuePlan, entries: readonly FormEntry[], depth: number): unknown {
    const isFree = element.kind === 'scalar' && element.type.takesNull === 'always';
    return isFree ? this.freeForm(entries, depth + 1) : this.value(element, entries, depth);
  }

  private field({ names, value }: Step, keys: Keys, record: Dictionary, depth: number): void {
    for (const name of names) {
      const entries = keys.take(name);
      if (entries.length > 0)
        writePath(record, name, value ? this.value(value, entries, depth) : entries.at(-1)?.value);
    }
  }

  private value(plan: ValuePlan, entries: readonly FormEntry[], depth: number): unknown {
    const isSequence = plan.kind === 'container' && !plan.type.container.keyed;
    const isList = entries.every(({ key }) => key === '[]');
    // `parse` is owed the value as it was sent, and a list where an object belongs is left to be refused.
    if (!isSequence && (plan.kind === 'scalar' ? plan.parse && !entries.every(isDirect) : isList))
      return this.freeForm(entries, depth + 1);
    if (plan.kind === 'container')
      return plan.type.container.keyed
        ? this.record(plan, entries, depth)
        : this.list(plan.element, entries, depth, plan);
    const nested = entries.filter((entry) => !isDirect(entry));
    if (plan.kind !== 'scalar') {
      if (nested.length === 0) return entries.at(-1)?.value;
      return hasStrayValue(entries) ? VALUE_AND_MEMBERS : this.object(plan.plan, nested, depth + 1);
    }
    if (plan.parts) return this.composite(plan, entries, depth);
    if (nested.length === 0 || (plan.type.pure && nested.every(({ key }) => key === '[]')))
      return entries.at(-1)?.value;
    return plan.type.pure ? {} : this.freeForm(entries, depth + 1);
  }

  private composite({ parts = [], type }: ScalarPlan, entries: readonly FormEntry[], depth: number): unknown {
    const isUnion = type.composition?.kind === 'anyOf';
    if (entries.length === 1 && isDirect(entries[0]) && (isUnion || isBlank(entries[0].value)))
      return entries[0].value;
    const names = entries.map(({ key }) => (key === '' ? '' : splitKey(key)[0]));
    const shape = names.every((name) => name === '' || isIndex(name)) ? 'array' : 'object';
    const members = isUnion ? parts.filter((part) => shapeOfPlan(part) === shape) : [];
    if (members.length === 1) return this.value(members[0], entries, depth);
    return isUnion && members.length === 0 && entries.every(isDirect)
      ? entries.at(-1)?.value
      : this.freeForm(entries, depth + 1);
  }

  /** `element` is undefined in a value of no declared shape. */
  private list(
    element: ValuePlan | undefined,
    entries: readonly FormEntry[],
    depth: number,
    plan?: ContainerPlan,
  ): unknown {
    const sent = entries.filter(({ key }) => key === '' || key === '[]').map(({ value }) => value);
    // Of several file inputs, some may have been left empty.
    const direct =
      element?.kind === 'scalar' && element.type.name === 'file'
        ? sent.filter((value) => !isBlank(value))
        : sent;
    const groups = groupByName(entries.filter(({ key }) => key !== '' && key !== '[]'));
    // A hidden input sends one blank value, so that a list of which nothing is ticked is sent at all.
    if (plan && isBlank(direct[0]) && (entries.length === 1 || !plan.element.nullable)) direct.shift();
    else if (
      plan &&
      groups.size === 0 &&
      entries.length === 1 &&
      entries[0].key === '' &&
      plan.open(direct[0])
    )
      return direct[0];
    const read = (item: readonly FormEntry[]): unknown =>
      element ? this.value(element, item, depth) : this.freeForm(item, depth + 1);
    const names = [...groups.keys()];
    // Rows may go by any name. But those of plain values would be lost, so the keys make an object, which the type judges.
    if (plan && element?.kind === 'scalar' && names.some((name) => name !== '' && !isIndex(name)))
      return this.freeForm(entries, depth + 1);
    // An object by index keeps each index for the path of an issue, and a huge one costs nothing.
    if (plan && direct.length === 0 && names.length > 0 && names.every(isIndex))
      return Object.fromEntries([...groups].map(([name, item]) => [name, read(item)]));
    const indexed = names
      .filter(isIndex)
      .sort((left, right) => left.length - right.length || (left < right ? -1 : 1));
    const named = [...indexed, ...names.filter((name) => name !== '' && !isIndex(name))].map(
      (name) => groups.get(name) as FormEntry[],
    );
    return [...direct, ...[...named, ...itemsOfUnindexed(groups.get('') ?? [])].map(read)];
  }

  private record({ element }: ContainerPlan, entries: readonly FormEntry[], depth: number): unknown {
    const nested = entries.filter((entry) => !isDirect(entry));
    if (nested.length === 0) return entries.at(-1)?.value;
    if (hasStrayValue(entries)) return VALUE_AND_MEMBERS;
    // The class ends at a plain value, so all that is left of the key names it.
    if (element.kind === 'scalar' && element.type.pure)
      return Object.fromEntries(nested.map(({ key, value }) => [wholeName(key), value]));
    return Object.fromEntries(
      [...groupByName(nested)].map(([name, member]) => [name, this.value(element, member, depth)]),
    );
  }

  private freeForm(entries: readonly FormEntry[], depth: number): unknown {
    if (entries.length === 1 && isDirect(entries[0])) return entries[0].value;
    if (depth > this.run.settings.maxDepth + 1) return {};
    const groups = groupByName(entries.filter((entry) => !isDirect(entry)));
    // Nothing declares a list here, and numbers that do not count from 0 are ids, which a list would lose.
    const isList = [...groups.keys()].every(
      (name) => name === '' || (isIndex(name) && Number(name) < groups.size),
    );
    if (!isList && hasStrayValue(entries)) return VALUE_AND_MEMBERS;
    const value = isList
      ? this.list(undefined, entries, depth)
      : Object.fromEntries([...groups].map(([name, member]) => [name, this.freeForm(member, depth + 1)]));
    return Object.values(value as object).includes(VALUE_AND_MEMBERS) ? VALUE_AND_MEMBERS : value;
  }
}

/** So that one level of variants is chosen at a time: the tag of the next has yet to be found in the form. */
function withoutChoices(plans: ReadonlyMap<string, Plan>): Map<string, Plan> {
  return new Map(
    [...plans].map(([tag, variant]) => [tag, variant.choice ? { ...variant, choice: undefined } : variant]),
  );
}

/** A row that a page has just added has an input for its key, with nothing in it. */
function dropBlankKeys({ keys }: Plan, record: Dictionary): void {
  for (const [name, ...deeper] of keys.flatMap(({ names }) => names))
    if (deeper.length === 0 && isBlank(readPath(record, [name]))) delete record[name];
}

/** A browser leaves out a box that is not ticked. A flat child counts only if the form has one of its keys. */
function untick(steps: readonly Step[], record: Dictionary, isMentioned: boolean): void {
  const isSent = ({ names }: Step): boolean => names.some((name) => readPath(record, name) !== undefined);
  for (const step of isMentioned ? steps : []) {
    if (step.inline) untick(step.inline.steps, record, step.inline.steps.flatMap(leavesOf).some(isSent));
    else if (step.included && step.field.options.checkbox && !isSent(step))
      writePath(record, step.names[0], false);
  }
}

/** The plain record of a form, and the plan that reads it. `undefined` for any other input, and under an accessor. */
export function openForm(
  plan: Plan,
  input: unknown,
  run: Run,
  depth: number,
  existing?: object,
): { readonly plan: Plan; readonly record: Dictionary } | undefined {
  if (plan.source.kind !== 'object' || plan.mode.byProperty || !isForm(input)) return undefined;
  const textual = siblingOf(plan, TEXT);
  const nested = nestedBodyOf(input);
  const form = nested ? formOf(nested, textual) : input;
  const record = form ? new FormReader(run).object(textual, entriesOf(form), depth, existing) : nested;
  return { plan: textual, record: record as Dictionary };
}
