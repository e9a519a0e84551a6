import { type Code, identifier, join, js } from '../../codegen/code';
import { compile } from '../../codegen/compile';
import { childPlan, type Plan, type Step, type ValuePlan } from '../../plan/model';
import { writingPlanOf } from '../../plan/visibility';
import { NOT_LOADED, type RelationAccess } from '../../schema/relations';
import type { Link, Write, Writer } from '../contract';
import { fieldWriter, flagOf, heldValue, isPlainScalar, isSpread, valueWriter } from '../interpreted/write';
import { propertyCode } from './read-object';

/** Replaces what `value` holds by its written form. */
function valueCode(
  plan: ValuePlan,
  value: Code,
  suffix: string,
  step: Step,
  owner: Plan,
  link: Link<Writer>,
): Code {
  const write = valueWriter(plan, step, owner, link);
  if (!write) return js``;
  if (isPlainScalar(plan, owner))
    return js`if (typeof ${value} === 'object' && ${value} !== null) ${value} = ${write}(${value}, run, depth);`;
  const byClosure = js`${write}(${value}, run, depth)`;
  const call =
    plan.kind === 'object' && flagOf(plan, step) === undefined
      ? js`Array.isArray(${value}) || ${value} instanceof ${Set} || ${value} instanceof ${Map} ? ${byClosure} : ${link(plan.plan)}.write(${value}, run, depth + 1)`
      : byClosure;
  const general = js`if (${value} !== undefined && ${value} !== null) ${value} = ${call};`;
  if (plan.kind !== 'container' || plan.type.container.name !== 'list' || plan.serialize) return general;
  const [items, index, kept] = [
    identifier('raw', suffix),
    identifier('index', suffix),
    identifier('mark', suffix),
  ];
  const item = identifier('value', `${suffix}_item`);
  return js`if (Array.isArray(${value})) {
      const ${items} = ${value};
      let ${kept} = 0;
      ${value} = new Array(${items}.length);
      for (let ${index} = 0; ${index} < ${items}.length; ${index}++) {
        let ${item} = ${items}[${index}];
        ${valueCode(plan.element, item, `${suffix}_item`, step, owner, link)}
        if (${item} !== undefined) ${value}[${kept}++] = ${item};
      }
      if (${kept} < ${items}.length) ${value}.length = ${kept};
    } else ${general}`;
}

/** A step that puts one value under one key. In a literal, even a quoted `__proto__` would set the prototype. */
function isSimple(step: Step): boolean {
  const [[key, ...deeper]] = step.names;
  return (
    !isSpread(step) && !step.rest && !step.field.options.compute && deeper.length === 0 && key !== '__proto__'
  );
}

/** A list, or an instance of the very class, needs no closer look. */
function relationCode(step: Step, relation: RelationAccess, value: Code): Code {
  if (relation.orm || relation.mayBeLazy) return js`let ${value} = ${heldValue}(${step}, object);`;
  const { target } = (childPlan(step) as Plan).schema;
  const usual = relation.many ? js`Array.isArray(${value})` : js`${value}.constructor === ${target}`;
  return js`let ${value} = ${propertyCode(js`object`, step.property)};
    if (${value} !== undefined && ${value} !== null && !(${usual}) && ${relation}.inspect(${value}) === ${NOT_LOADED}) ${value} = undefined;`;
}

function heldCode(step: Step, plan: Plan, link: Link<Writer>): Code {
  const { index, property, tags, relation } = step;
  const value = identifier('value', index);
  return js`${relation ? relationCode(step, relation, value) : js`let ${value} = ${propertyCode(js`object`, property)};`}
    ${tags ? js`if (!${tags}.includes(${value})) ${value} = ${tags}[0];` : js``}
    ${valueCode(step.value as ValuePlan, value, String(index), step, plan, link)}`;
}

function storeCode({ index, names }: Step): Code {
  const value = identifier('value', index);
  return js`if (${value} !== undefined) result[${names[0][0]}] = ${value};`;
}

function bodyCode(plan: Plan, link: Link<Writer>): Code {
  const steps = plan.steps.filter(({ included }) => included);
  if (!steps.every(isSimple)) {
    const writes = steps.map((step) =>
      isSimple(step)
        ? js`${heldCode(step, plan, link)} ${storeCode(step)}`
        : js`${fieldWriter(step, plan, link)}(object, result, run, depth);`,
    );
    return js`const result = {}; ${join(writes)} return result;`;
  }
  const complete = join(
    [js`true`, ...steps.map(({ index }) => js`${identifier('value', index)} !== undefined`)],
    js` && `,
  );
  const literal = join(
    steps.map(({ index, names }) => js`${names[0][0]}: ${identifier('value', index)}`),
    js`, `,
  );
  // A literal is allocated at its full size at once, which is much faster than growing an object.
  return js`${join(steps.map((step) => heldCode(step, plan, link)))}
    if (${complete}) return { ${literal} };
    const result = {};
    ${join(steps.map(storeCode))}
    return result;`;
}

export function compileWriter(writer: Writer, link: Link<Writer>): Write {
  const { plan } = writer;
  return compile(js`function ${identifier('dump', plan.schema.name)}(object, run, depth) {
    if (typeof object !== 'object' || object === null || typeof object.then === 'function' || depth > run.settings.maxDepth || run.isAncestor(object, depth)) {
      return ${writer}.interpret(object, run, depth);
    }
    if (object.constructor !== ${plan.schema.target} && object.constructor !== ${Object} && ${writingPlanOf}(${plan}, object) !== ${plan}) {
      return ${writer}.interpret(object, run, depth);
    }
    run.descend(object, depth);
    ${bodyCode(plan, link)}
  }`);
}
