import { type Code, identifier, join, js } from '../../codegen/code';
import type { Step } from '../../plan/model';
import type { Constraint, Constraints } from '../../rules/class-validator/constraints';
import { checkField, judge } from '../constraints';
import type { Reader } from '../contract';

/** Each rule gets a call site of its own, which is what lets V8 inline it. */
function ruleCode(constraint: Constraint, step: Step, value: Code, targetName: string): Code {
  const { each, validateIf, constraints } = constraint.entry;
  const details = js`{ targetName: ${targetName}, property: ${step.property}, object: instance, value: ${value}, constraints: ${constraints} }`;
  const test = (item: Code): Code =>
    js`const details = ${details}, verdict = ${constraint.instance}().validate(${item}, details);`;
  const report = js`${judge}(${constraint}, verdict, details, ${step}, run);`;
  const check = each
    ? js`for (let index = 0; index < ${value}.length && run.stoppedBy === undefined; index++) {
        ${test(js`${value}[index]`)}
        if (verdict !== true) { const before = findings.length; ${report} run.place(before, [index]); }
      }`
    : js`${test(value)} if (verdict !== true) ${report}`;
  return js`if (run.stoppedBy === undefined${validateIf ? js` && ${validateIf}(instance, ${value})` : js``}) { ${check} }`;
}

function fieldCode(step: Step, { plan, slots }: Reader): Code {
  const { conditions, demands, rules } = step.constraints as Constraints;
  const { type, options } = step.field;
  const value = identifier('value', step.index);
  const isList = type.kind === 'container' && type.container.name === 'list' && !options.transform;
  const usual =
    !step.relation &&
    conditions.length + demands.length === 0 &&
    (isList || !rules.some(({ entry }) => entry.each));
  const check = usual
    ? js`if (${value} !== undefined && ${value} !== null) {
        ${join(rules.map((rule) => ruleCode(rule, step, value, plan.schema.name)))}
      }`
    : js`if (run.stoppedBy === undefined) ${checkField}(${step}, ${value}, instance, ${plan.schema.name}, run);`;
  return js`{
    const start = findings.length;
    ${check}
    if (findings.length > start) ${slots[step.index]}.place(start, record, run);
  }`;
}

/** class-validator's rules on an instance whose fields have all passed Morph's own. */
export function constraintsCode(reader: Reader): Code {
  return join(reader.plan.constrained.map((step) => fieldCode(step, reader)));
}
