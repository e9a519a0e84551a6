import { type Code, identifier, join, js } from '../../codegen/code';
import { compile } from '../../codegen/compile';
import { Problem } from '../../issues/problem';
import { childPlan, isRepeatable, type Plan, type Step, type ValuePlan } from '../../plan/model';
import { LONGEST_PREALLOCATION } from '../outcome';
import type { Read, Reader } from '../contract';
import { propertyCode } from './read-object';
import { passing } from './read-value';

// For `validate`, generated code only tells that an instance is fine. Whatever else it meets, the closures go over
// again. So it covers the classes that run none of the user's code, and that cannot lead back to themselves.

function isPureValue(value: ValuePlan, above: readonly Plan[]): boolean {
  if (!isRepeatable(value) || value.kind === 'aggregate') return false;
  if (value.kind !== 'container') return value.kind === 'scalar' || isPure(value.plan, above);
  const isPlainList = value.type.container.name === 'list' && value.rules.length === value.sizeRules.length;
  return isPlainList && isPureValue(value.element, above);
}

/** Enough for most classes, and a bound on the time that a graph of classes takes to look through. */
const MOST_LEVELS = 4;

function isPure(plan: Plan, above: readonly Plan[]): boolean {
  const { steps, checks, constrained, choice, linked, orm, knownKeys } = plan;
  if (above.includes(plan) || above.length > MOST_LEVELS) return false;
  if (checks.length + constrained.length > 0 || choice || linked || orm || knownKeys) return false;
  return steps.every(
    ({ included, field, value, relation }) =>
      !included ||
      (field.storage === 'data' && !relation?.mayBeLazy && isPureValue(value as ValuePlan, [...above, plan])),
  );
}

/** Such an object may be costly, and shared. The closures remember that they have seen it. */
function holdsListOfObjects({ steps }: Plan): boolean {
  return steps.some(
    (step) =>
      step.included &&
      childPlan(step) &&
      (step.value?.kind === 'container' || holdsListOfObjects(childPlan(step) as Plan)),
  );
}

/** Writes one function for each class, which tells whether an instance is fine. */
class Tests {
  readonly helpers: Code[] = [];
  private readonly names = new Map<Plan, Code>();

  nameOf(plan: Plan): Code {
    let name = this.names.get(plan);
    if (name) return name;
    this.names.set(plan, (name = identifier('validate', `${plan.schema.name}_${this.names.size}`)));
    const { target, plain } = plan.schema;
    const fields = plan.steps.filter(({ included }) => included).map((step) => this.fieldCode(step));
    this.helpers.push(js`function ${name}(object, levelsLeft) {
      if (typeof object !== 'object' || object === null || object.constructor !== ${plain ? Object : target} || levelsLeft < 0) return false;
      let value;
      ${join(fields)}
      return true;
    }`);
    return name;
  }

  private fieldCode({ property, value, whenAbsent, whenEmpty }: Step): Code {
    const isThere = [
      ...(whenAbsent ? [] : [js`value !== undefined`]),
      ...(whenEmpty === null ? [js`value !== null`] : []),
    ];
    return js`value = ${propertyCode(js`object`, property)};
      if (${join([js`true`, ...isThere], js` && `)}) { ${this.valueCode(value as ValuePlan, js`value`, 0)} }`;
  }

  private valueCode(plan: ValuePlan, value: Code, nesting: number): Code {
    if (plan.kind === 'container') {
      const [index, item] = [identifier('index', nesting), identifier('value', nesting)];
      const size = js`${value}.length`;
      const fits = [
        js`Array.isArray(${value})`,
        js`${size} <= ${LONGEST_PREALLOCATION}`,
        ...passing(plan.sizeRules, size),
      ];
      return js`if (!(${join(fits, js` && `)})) return false;
        for (let ${index} = 0; ${index} < ${size}; ${index}++) {
          const ${item} = ${value}[${index}];
          ${this.valueCode(plan.element, item, nesting + 1)}
        }`;
    }
    if (plan.kind !== 'scalar')
      return js`if (!${this.nameOf(plan.plan)}(${value}, levelsLeft - 1)) return false;`;
    const guard = (plan.guard ?? plan.type.heldGuard)?.(value);
    if (guard) return js`if (!(${join([guard, ...passing(plan.rules, value)], js` && `)})) return false;`;
    return js`const held = ${plan.cast}(${value});
      if (!(${join([js`!(held instanceof ${Problem})`, ...passing(plan.rules, js`held`)], js` && `)})) return false;`;
  }
}

/** `undefined` for a class that is left to the closures. */
export function compileValidator(reader: Reader): Read | undefined {
  const { plan } = reader;
  const nestsLists = (above: Plan): boolean =>
    above.steps.some((step) => {
      const child = step.included ? childPlan(step) : undefined;
      return child && (step.value?.kind === 'container' ? holdsListOfObjects(child) : nestsLists(child));
    });
  if (!isPure(plan, []) || nestsLists(plan)) return undefined;
  const tests = new Tests();
  const isFine = js`${tests.nameOf(plan)}(record, run.settings.maxDepth - depth)`;
  return compile(
    js`function ${identifier('validate', plan.schema.name)}(record, run, depth) {
      return ${holdsListOfObjects(plan) ? js`depth === 1 && ` : js``}${isFine} ? record : ${reader.interpret}(record, run, depth);
    }`,
    tests.helpers,
  );
}
