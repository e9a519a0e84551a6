import type { Plan } from '../../plan/model';
import { Selection } from '../../plan/selection';
import { statedSchema } from './internals';

/** One class as it is read or written under one set of options. */
export interface View {
  readonly plan: Plan;
  /** Its schema as text, with the references left blank. */
  readonly outline: string;
  /** What those references point to, in order. */
  readonly below: readonly Plan[];
}

/** Numbers texts by their alphabetical order, so that the numbers do not depend on which came first. */
function numbered(keys: readonly string[]): number[] {
  const numbers = new Map([...new Set(keys)].sort().map((key, index) => [key, index]));
  return keys.map((key) => numbers.get(key) as number);
}

function ownNameOf({ schema }: Plan): string {
  return (statedSchema(schema.target).name as string | undefined) ?? schema.name.replace(/[^\w.-]/g, '_');
}

/** Gives the same number to the views of one name that look alike at every depth, cycles included. */
function groupAlike(views: readonly View[]): number[] {
  const positions = new Map(views.map(({ plan }, index) => [plan, index]));
  let groups = numbered(views.map(({ plan, outline }) => `${ownNameOf(plan)} ${outline}`));
  const padded = (group: number): string => String(group).padStart(10, '0');
  for (;;) {
    const coarse = groups;
    groups = numbered(
      views.map(({ below }, index) =>
        [coarse[index], ...below.map((plan) => coarse[positions.get(plan) as number])].map(padded).join(),
      ),
    );
    if (groups.every((group, index) => group === coarse[index])) return groups;
  }
}

export function isInput({ planner }: Plan): boolean {
  return planner.purpose.io !== 'output';
}

/** Lower comes first to a class's own name: a response before a request, the whole before a part. */
function rankOf(plan: Plan): number {
  const isPart = plan.selection !== Selection.ALL || plan.chosen;
  return (isInput(plan) ? 4 : 0) + (isPart ? 2 : 0) + (plan.planner.merged.groups?.length ? 1 : 0);
}

/**
 * `Order` for the first view, then `OrderInput` for a request, then `Order2` and so on, in that order. Views of one
 * rank are ordered by what they show, never by their routes. No name is made up that a class has, or is `reserved`.
 */
export function nameViews(views: readonly View[], reserved: ReadonlySet<string>): Map<Plan, string> {
  const sorted = groupAlike(views)
    .map((group, index) => ({ group, plan: views[index].plan }))
    .sort((left, right) => rankOf(left.plan) - rankOf(right.plan) || left.group - right.group);
  const unclaimed = new Set(views.map(({ plan }) => ownNameOf(plan)));
  const taken = new Set([...reserved, ...unclaimed]);
  const nameFor = (plan: Plan): string => {
    const own = ownNameOf(plan);
    if (unclaimed.delete(own)) return own;
    const base = isInput(plan) ? `${own}Input` : own;
    let name = base;
    for (let count = 2; taken.has(name); count++) name = `${base}${count}`;
    taken.add(name);
    return name;
  };
  const byGroup = new Map<number, string>();
  for (const { group, plan } of sorted) if (!byGroup.has(group)) byGroup.set(group, nameFor(plan));
  return new Map(sorted.map(({ group, plan }) => [plan, byGroup.get(group) as string]));
}
