import { type Code, identifier, join, js } from '../../codegen/code';
import type { Run } from '../../issues/run';
import type { Step } from '../../plan/model';
import type { Constraint, Constraints } from '../../rules/constraint';
import { runChecks } from '../checks';
import {
  type Application,
  checkConstraints,
  checkField,
  checkItems,
  checkRules,
  reportVerdict,
  UNJUDGED,
} from '../constraints';
import type { Reader } from '../contract';
import { after, FAILED, Pending } from '../outcome';

/**
 * Takes over a verdict that is not plainly `true`. `item` is its index under `each`. If the verdict must be awaited,
 * so are the field's other items and constraints, and the result is a `Pending` for all of that.
 */
function afterVerdict(
  application: Application,
  verdict: unknown,
  item: number,
  value: unknown,
  instance: object,
  className: string,
  run: Run,
): unknown {
  const { step, constraint } = application;
  const mark = run.problems.length;
  const placed = after(reportVerdict(application, verdict, run), () => item >= 0 && run.place(mark, [item]));
  if (!(placed instanceof Pending)) return undefined;
  const { rules } = step.constraints as Constraints;
  return placed
    .chain(() => item >= 0 && checkItems(application, { items: value as unknown[] }, run, item + 1))
    .chain(() =>
      checkRules(rules.slice(rules.indexOf(constraint) + 1), step, value, instance, className, run),
    );
}

/** Waits for one field's constraints, whose issues start at `start`, and does all that is left for the object. */
function finishAfter(
  waiting: Pending,
  step: Step,
  start: number,
  reader: Reader,
  values: unknown[],
  instance: object,
  record: unknown,
  run: Run,
  mark: number,
): Pending {
  const left = values.map((value, index) => (index > step.index ? value : UNJUDGED));
  return waiting
    .chain(() => run.problems.length > start && reader.slots[step.index].place(start, record, run))
    .chain(() => checkConstraints(reader, left, instance, record, run))
    .chain(() => (run.failedSince(mark) ? FAILED : runChecks(reader, instance, record, run)));
}

/** Each constraint gets a call site of its own, which is what lets V8 inline it. */
function ruleCode(constraint: Constraint, step: Step, value: Code, className: string): Code {
  const { each, condition } = constraint;
  const test = (item: Code, index: Code): Code => js`let details, verdict;
    ${constraint.inline(item, value, js`instance`, className)}
    if (verdict !== true) {
      waiting = ${afterVerdict}({ constraint: ${constraint}, details, step: ${step} }, verdict, ${index}, ${value}, instance, ${className}, run);
      if (waiting !== undefined || run.stoppedBy !== undefined) break field;
    }`;
  const check = each
    ? js`for (let index = 0; index < ${value}.length; index++) { ${test(js`${value}[index]`, js`index`)} }`
    : js`{ ${test(value, js`-1`)} }`;
  return condition ? js`if (${condition}(instance, ${value})) ${check}` : check;
}

function fieldCode(step: Step, { plan, slots }: Reader): Code {
  const { conditions, demands, rules, judgesAbsence } = step.constraints as Constraints;
  const { type, options } = step.field;
  const value = identifier('value', step.index);
  const isList = type.kind === 'container' && type.container.name === 'list' && !options.transform;
  const usual =
    !step.relation &&
    (!judgesAbsence || (step.whenAbsent !== undefined && step.whenEmpty !== null)) &&
    !step.value?.stopsAtFirst &&
    conditions.length + demands.length === 0 &&
    (isList || !rules.some(({ each }) => each));
  const check = usual
    ? js`field: if (${value} !== undefined && ${value} !== null) {
        ${join(rules.map((rule) => ruleCode(rule, step, value, plan.schema.name)))}
      }`
    : js`waiting = ${checkField}(${step}, ${value}, instance, ${plan.schema.name}, run);
      if (!(waiting instanceof ${Pending})) waiting = undefined;`;
  return js`start = problems.length;
    ${check}
    if (waiting !== undefined) { waitingAt = ${step.index}; break constraints; }
    if (problems.length > start) ${slots[step.index]}.place(start, record, run);
    if (run.stoppedBy !== undefined) break constraints;`;
}

/** The constraints on an instance whose fields have all passed Morph's own rules. `values` lists those fields. */
export function constraintsCode(reader: Reader, values: Code): Code {
  const { constrained, steps } = reader.plan;
  return js`let start, waiting;
    constraints: { ${join(constrained.map((step) => fieldCode(step, reader)))} }
    if (waiting !== undefined) return ${finishAfter}(waiting, ${steps}[waitingAt], start, ${reader}, ${values}, instance, record, run, mark);`;
}
