import { throwSchemaError } from '../issues/schema-errors';
import type { KeyPath } from '../sources/source';
import { type Plan, type Step, stepsOfFamily } from './model';
import { isReadOnly } from './presence';
import { groupsOf } from './inclusion';

/** The keys that are no mistake in a record. A read-only field is often sent back as it was received. */
export function knownKeysOf(plan: Plan, steps: readonly Step[] = plan.steps): string[] {
  return steps.flatMap((step) => {
    // An aggregate without `split` is written under its own name, and is sent back like a read-only field.
    const own = step.field.aggregation && !step.field.options.split ? [step.names[0][0]] : [];
    if (step.inline) return [...own, ...knownKeysOf(step.inline, stepsOfFamily(step.inline))];
    const echoed = !plan.mode.readsReadOnly && isReadOnly(step.field, plan.schema);
    const matches = plan.planner.purpose.updating && (plan.keys.includes(step) || step.lock);
    return step.included || echoed || matches ? step.names.map(([key]) => key) : [];
  });
}

function writtenNames({ steps, planner }: Plan): [label: string, name: KeyPath][] {
  return steps.flatMap((step): [string, KeyPath][] => {
    const { field, inline } = step;
    const written =
      planner.purpose.io === 'output'
        ? step.included
        : !field.options.writeOnly && !groupsOf(field, 'output');
    if (!written || field.implied) return [];
    if (field.aggregation && !field.options.split) return [[step.label, step.names[0]]];
    if (inline) return writtenNames(inline);
    return step.flat || field.aggregation ? [] : [[step.label, step.names[0]]];
  });
}

/** Refuses two fields under one name, or one inside the other: writing would lose one of them. */
export function checkWrittenNames(plan: Plan): void {
  const byFirstKey = new Map<string, [string, KeyPath][]>();
  for (const [label, name] of writtenNames(plan)) {
    const others = byFirstKey.get(name[0]) ?? [];
    const clash = others.find(([, other]) =>
      other.every((key, index) => index >= name.length || key === name[index]),
    );
    if (clash)
      throwSchemaError(
        `${clash[0]} and ${label} are both written to "${name.join('.')}". Rename one with "from", or make it writeOnly.`,
      );
    byFirstKey.set(name[0], [...others, [label, name]]);
  }
}
