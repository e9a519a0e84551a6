import type { Plan } from '../../plan/model';
import { Selection } from '../../plan/selection';
import { statedSchema } from './metadata';

/** One class as it is read or written under one set of options. */
export interface View {
  readonly plan: Plan;
  /** Its schema as text, with the references left blank. */
  readonly outline: string;
  /** What those references point to, in order. */
  readonly below: readonly Plan[];
}

function numbered<Key>(keys: readonly Key[]): number[] {
  const numbers = new Map<Key, number>();
  return keys.map((key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1);
}

/** Gives the same number to the views of a class that look alike at every depth, cycles included. */
function groupAlike(views: readonly View[]): number[] {
  const positions = new Map(views.map(({ plan }, index) => [plan, index]));
  const classes = numbered(views.map(({ plan }) => plan.schema.target));
  let groups = numbered(views.map(({ outline }, index) => `${classes[index]} ${outline}`));
  for (;;) {
    const coarse = groups;
    groups = numbered(
      views.map(({ below }, index) =>
        [coarse[index], ...below.map((plan) => coarse[positions.get(plan) as number])].join(),
      ),
    );
    if (groups.every((group, index) => group === coarse[index])) return groups;
  }
}

export function isInput({ planning }: Plan): boolean {
  return planning.purpose.io !== 'output';
}

/** Lower comes first to a class's own name: a response before a request, the whole before a part. */
export function rankOf(plan: Plan): number {
  const isPart = plan.selection !== Selection.ALL || plan.chosen;
  return (isInput(plan) ? 4 : 0) + (isPart ? 2 : 0) + (plan.planning.merged.groups?.length ? 1 : 0);
}

/** `Order` for the first view, then `OrderInput` for a request, then `Order2` and so on. */
export function nameViews(unsorted: readonly View[]): Map<Plan, string> {
  const views = unsorted.toSorted((left, right) => rankOf(left.plan) - rankOf(right.plan));
  const groups = groupAlike(views);
  const [byGroup, taken] = [new Map<number, string>(), new Set<string>()];
  views.forEach(({ plan }, index) => {
    if (byGroup.has(groups[index])) return;
    const { target, name: declared } = plan.schema;
    const own = (statedSchema(target).name as string | undefined) ?? declared.replace(/[^\w.-]/g, '_');
    const base = taken.has(own) && isInput(plan) ? `${own}Input` : own;
    let name = base;
    for (let count = 2; taken.has(name); count++) name = `${base}${count}`;
    taken.add(name);
    byGroup.set(groups[index], name);
  });
  return new Map(views.map(({ plan }, index) => [plan, byGroup.get(groups[index]) as string]));
}
