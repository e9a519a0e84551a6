import { type Code, identifier, join, js } from '../../codegen/code';
import { Problem } from '../../issues/problem';
import {
  type ContainerPlan,
  isRepeatable,
  type ObjectPlan,
  type ScalarPlan,
  type ValuePlan,
  valueWaits,
} from '../../plan/model';
import type { Rule } from '../../rules/rule';
import type { Link, Reader, Slot } from '../contract';
import { afterTransform, afterVerdict, elementSlot, readItemsAfter } from '../interpreted/read-value';
import { FAILED, LONGEST_PREALLOCATION, Pending } from '../outcome';

// Generated code knows only how a good value passes. It hands every other case to the slot's closure, which
// knows presence, the issues and how to wait. So nothing is decided twice and the engines agree.

/** Where a value is in the generated function. */
export interface Position {
  /** Holds the raw value before the code, and the outcome after it. */
  readonly value: Code;
  readonly slot: Slot<never>;
  /** The slot's `where`: the record or the index. */
  readonly where: Code;
  /** Tells this position's variables from those around it. */
  readonly suffix: string;
  /** An absent value is fine and stays `undefined`. */
  readonly mayBeAbsent: boolean;
  /** The statement that leaves when a limit has stopped the run. */
  readonly leave: Code;
  /** Takes the functions that stand beside the generated one. */
  readonly helpers: Code[];
}

function leaveIfStopped({ leave }: Position): Code {
  return js`if (run.stoppedBy !== undefined) ${leave}`;
}

function delegate(position: Position): Code {
  const { value, slot, where, mayBeAbsent } = position;
  const call = js`{ ${leaveIfStopped(position)} ${value} = ${slot.read}(${value}, ${where}, run, depth); ${leaveIfStopped(position)} }`;
  return mayBeAbsent ? js`if (${value} !== undefined) ${call}` : call;
}

export function passing<Value>(rules: readonly Rule<Value>[], value: Code): Code[] {
  return rules.map((rule) => rule.inline?.(value) ?? js`${rule.test}(${value})`);
}

/**
 * A value that needs converting or fails is left to a function beside the main one. That keeps the main one
 * small enough for V8 to inline into its parent's.
 */
function scalarCode({ guard, cast, rules }: ScalarPlan, position: Position): Code {
  const { value, slot, where, suffix, mayBeAbsent, helpers } = position;
  const convert = identifier('convert', suffix);
  const good = join([js`!(value instanceof ${Problem})`, ...passing(rules, js`value`)], js` && `);
  helpers.push(js`function ${convert}(raw, where, run, depth) {
    if (run.stoppedBy !== undefined) return ${FAILED};
    const value = ${cast}(raw);
    return ${good} ? value : ${slot.read}(raw, where, run, depth);
  }`);
  const ready = [
    ...(guard ? [js`(${join([guard(value), ...passing(rules, value)], js` && `)})`] : []),
    mayBeAbsent ? js`${value} === undefined` : js`false`,
  ];
  return js`if (!(${join(ready, js` || `)})) ${value} = ${convert}(${value}, ${where}, run, depth);`;
}

/** True if the outcome must be awaited. */
export function pendingCode(value: Code): Code {
  return js`run.waits && ${value} instanceof ${Pending}`;
}

/** The user's functions run once, so from the first of them on the closures continue and do not start over. */
function userFunctionsCode(plan: ScalarPlan, position: Position): Code {
  const { guard, cast, rules, transform, validators } = plan;
  const { value, slot, where, suffix, mayBeAbsent, helpers } = position;
  const convert = identifier('convert', suffix);
  const startOver = js`return ${slot.read}(raw, where, run, depth);`;
  const continueWith = (outcome: Code): Code =>
    js`{ const mark = run.problems.length; return ${slot.finish}(${outcome}, mark, where, run); }`;
  const isPlain = guard?.(js`value`) ?? js`(typeof value === 'string' || typeof value === 'number')`;
  const passesRules = join([js`true`, ...passing(rules, js`value`)], js` && `);
  const ruled = transform
    ? js`value = ${transform}(value, run.settings.context);
      if (!(${isPlain} && ${passesRules})) ${continueWith(js`${afterTransform(plan)}(value, run)`)}`
    : js`if (!(${passesRules})) ${startOver}`;
  const validated = validators.map(
    (validate, index) => js`{
      const verdict = ${validate}(value, run.settings.context);
      if (verdict !== true && verdict !== undefined) ${continueWith(js`${afterVerdict(plan, index)}(value, verdict, run)`)}
    }`,
  );
  helpers.push(js`function ${convert}(raw, where, run, depth) {
    if (run.stoppedBy !== undefined) return ${FAILED};
    let value = raw;
    if (!(${guard?.(js`raw`) ?? js`false`}) && (value = ${cast}(raw)) instanceof ${Problem}) ${startOver}
    ${ruled}
    ${join(validated)}
    return value;
  }`);
  const call = js`${value} = ${convert}(${value}, ${where}, run, depth);`;
  return mayBeAbsent ? js`if (${value} !== undefined) ${call}` : call;
}

function objectCode({ plan }: ObjectPlan, position: Position, link: Link<Reader>): Code {
  const { value, slot, where, suffix } = position;
  const mark = identifier('mark', suffix);
  const notProblem = plan.source.kind === 'object' ? js`` : js` && !(${value} instanceof ${Problem})`;
  return js`if (typeof ${value} === 'object' && ${value} !== null${notProblem}) {
      const ${mark} = problems.length;
      ${value} = ${link(plan)}.read(${value}, run, depth + 1);
      if (${value} === ${FAILED}) { ${slot.place}(${mark}, ${where}, run); ${leaveIfStopped(position)} }
      ${plan.waits ? js`else if (${pendingCode(value)}) ${value} = ${slot.finish}(${value}, ${mark}, ${where}, run);` : js``}
    } else ${delegate(position)}`;
}

function listCode(plan: ContainerPlan, position: Position, link: Link<Reader>): Code {
  const { value, slot, where, suffix } = position;
  const [items, index, mark] = [
    identifier('raw', suffix),
    identifier('index', suffix),
    identifier('mark', suffix),
  ];
  const item = identifier('value', `${suffix}_item`);
  const element = {
    value: item,
    slot: elementSlot(plan.element, link),
    where: index,
    suffix: `${suffix}_item`,
    mayBeAbsent: false,
    leave: js`break;`,
    helpers: position.helpers,
  };
  const size = js`${value}.length`;
  const good = join(
    [js`Array.isArray(${value})`, js`${size} <= ${LONGEST_PREALLOCATION}`, ...passing(plan.sizeRules, size)],
    js` && `,
  );
  const waits = valueWaits(plan.element);
  const handOver = js`if (${pendingCode(item)}) {
    ${value}.length = ${index} + 1;
    ${value} = ${slot.finish}(${readItemsAfter}(${element.slot}, ${items}, ${value}, ${mark}, run, depth), ${mark}, ${where}, run);
    break;
  }`;
  return js`if (${good}) {
      const ${items} = ${value}, ${mark} = problems.length;
      ${value} = new Array(${items}.length);
      for (let ${index} = 0; ${index} < ${size}; ${index}++) {
        let ${item} = ${items}[${index}];
        ${valueCode(plan.element, element, link)}
        ${value}[${index}] = ${item};
        ${waits ? handOver : js``}
      }
      if (problems.length > ${mark}${waits ? js` && !(${pendingCode(value)})` : js``}) { ${value} = ${FAILED}; ${slot.place}(${mark}, ${where}, run); }
      ${leaveIfStopped(position)}
    } else ${delegate(position)}`;
}

export function valueCode(plan: ValuePlan, position: Position, link: Link<Reader>): Code {
  if (!isRepeatable(plan)) {
    const startsPure = plan.kind === 'scalar' && plan.type.pure && !plan.parse && !plan.isEmptyOnceCast;
    return startsPure ? userFunctionsCode(plan, position) : delegate(position);
  }
  if (plan.kind === 'object') return objectCode(plan, position, link);
  if (plan.kind === 'scalar') return scalarCode(plan, position);
  const plainList =
    plan.kind === 'container' &&
    plan.type.container.name === 'list' &&
    plan.rules.length === plan.sizeRules.length;
  return plainList ? listCode(plan, position, link) : delegate(position);
}
