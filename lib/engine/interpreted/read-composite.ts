import type { PathSegment } from '../../issues/issue';
import { Problem } from '../../issues/problem';
import { type ReportedProblem, Run } from '../../issues/run';
import type { ScalarPlan, ValuePlan } from '../../plan/model';
import { shapeOfPlan, shapeOfValue } from '../../plan/unions';
import { counted } from '../../rules/rule';
import { membersHolding } from '../../types/composite';
import { openIndexed } from '../../types/containers';
import { isObject, isPlainObject } from '../../values/objects';
import type { Read, Slot } from '../contract';
import { after, fail, FAILED, inTurn, isValue } from '../outcome';

export function tupleReader({ type, wording }: ScalarPlan, slots: readonly Slot<PathSegment>[]): Read {
  const { length } = slots;
  const wrongLength = (code: string): Problem =>
    new Problem(code, `must have exactly ${counted(length, 'item')}`, { length });
  const [tooShort, tooLong] = [wrongLength('too_small'), wrongLength('too_big')];
  return (raw, run, depth) => {
    const { items, keys } =
      (Array.isArray(raw) ? { items: raw as unknown[], keys: undefined } : openIndexed(raw)) ?? {};
    if (!items) return fail(run, type.problem, wording);
    if (items.length !== length) return fail(run, items.length < length ? tooShort : tooLong, wording);
    const mark = run.problems.length;
    const outcomes = inTurn(length, run, (index) =>
      slots[index].read(items[index], keys?.[index] ?? index, run, depth),
    );
    return after(outcomes, (values) => (run.failedSince(mark) ? FAILED : values));
  };
}

export interface Member {
  readonly plan: ValuePlan;
  readonly read: Read;
}

/** What came of giving a value to one member. */
interface Attempt {
  readonly outcome: unknown;
  readonly problems: readonly ReportedProblem[];
  readonly stoppedBy: Problem | undefined;
}

/** By the plan of a class and then by the input. Without them, each level of a recursive union would double the work. */
type Attempts = Map<object, Map<object, Attempt>>;

/** By the run of a call, and by the runs of its attempts. */
const attemptsOf = new WeakMap<object, Attempts>();

function attempt({ plan, read }: Member, raw: unknown, run: Run, depth: number, attempts: Attempts): unknown {
  const key = plan.kind === 'object' && isObject(raw) ? plan.plan : undefined;
  const known = key && attempts.get(key)?.get(raw as object);
  if (known) return known;
  const own = new Run(run.settings, run.waits);
  own.seen = run.seen;
  attemptsOf.set(own, attempts);
  return after(read(raw, own, depth), (outcome): Attempt => {
    const made = { outcome, problems: own.problems, stoppedBy: own.stoppedBy };
    if (key) attempts.set(key, (attempts.get(key) ?? new Map<object, Attempt>()).set(raw as object, made));
    return made;
  });
}

/** Whether coercion could mend what went wrong. If not, the user's functions need not run again. */
function mayBeCoerced({ problems, stoppedBy }: Attempt): boolean {
  return (
    stoppedBy !== undefined ||
    problems.some(({ problem }) => problem.code === 'invalid_type' || problem.code === 'not_one_of')
  );
}

/** The positions of the members that may read a value. An instance goes to its own class, which no other would keep. */
function candidatesFor({ type }: ScalarPlan, raw: unknown): number[] {
  const parts = type.composition?.parts ?? [];
  const own =
    isObject(raw) && !isPlainObject(raw)
      ? membersHolding(parts, raw).filter(({ kind }) => kind === 'class')
      : [];
  // A date takes the text of a datetime too, less its time, so any member that keeps all of it comes first.
  const hasTime = typeof raw === 'string' && /^\s*\d{4}-?\d\d-?\d\d[T ]\d/i.test(raw);
  const ordered = hasTime
    ? [...parts.filter(({ name }) => name !== 'date'), ...parts.filter(({ name }) => name === 'date')]
    : parts;
  return (own.length > 0 ? own : ordered).map((part) => parts.indexOf(part));
}

/** `passes` has the members once without coercion and once with, or only as the options have them. */
export function unionReader(plan: ScalarPlan, passes: readonly (readonly Member[])[]): Read {
  const shapes = passes[0].map((member) => shapeOfPlan(member.plan));
  const refuse = (
    raw: unknown,
    candidates: readonly number[],
    made: readonly Attempt[],
    run: Run,
  ): unknown => {
    const alike =
      candidates.length === 1
        ? candidates
        : candidates.filter((index) => shapes[index] === shapeOfValue(raw));
    const only = alike.length === 1 ? made[alike[0]] : undefined;
    if (!only?.problems.length) return fail(run, plan.type.problem, plan.wording);
    run.replay(only.problems);
    run.stoppedBy ??= only.stoppedBy;
    return FAILED;
  };
  return (raw, run, depth) => {
    const attempts = attemptsOf.get(run) ?? new Map<object, Map<object, Attempt>>();
    run.seen ??= new Map();
    const candidates = candidatesFor(plan, raw);
    const made: Attempt[] = [];
    const tryFrom = (position: number): unknown => {
      const [members, index] = [
        passes[Math.floor(position / candidates.length)],
        candidates[position % candidates.length],
      ];
      if (!members) return refuse(raw, candidates, made, run);
      if (made[index] && !mayBeCoerced(made[index])) return tryFrom(position + 1);
      return after(attempt(members[index], raw, run, depth, attempts), (outcome) => {
        const last = outcome as Attempt;
        made[index] = last;
        if (last.problems.length === 0 && !last.stoppedBy && isValue(last.outcome)) return last.outcome;
        return last.stoppedBy?.code === 'too_deep' ? refuse(raw, [index], made, run) : tryFrom(position + 1);
      });
    };
    return tryFrom(0);
  };
}
