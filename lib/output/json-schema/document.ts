import type { Plan } from '../../plan/model';
import type { JsonSchema } from '../../types/contract';
import { writeProperty } from '../../values/objects';
import { type Dialect, toDialect } from './dialects';
import { isOutput } from './flat';
import { objectSchema } from './objects';
import { plansBelow } from './reach';

/** The plans that cannot be written in place: they contain themselves, or their copies would multiply. */
function sharedPlans(root: Plan): Set<Plan> {
  const [reached, shared] = [new Set([root]), new Set<Plan>()];
  for (const plan of reached) {
    for (const below of plansBelow(plan)) {
      if (reached.has(below) && plansBelow(below).length > 0) shared.add(below);
      reached.add(below);
    }
  }
  return shared;
}

export function jsonSchemaOf(root: Plan, many: boolean, dialect: Dialect): JsonSchema {
  const shared = sharedPlans(root);
  const names = new Map<Plan, string>();
  // An OpenAPI schema ends up inside a larger document. There "#" means that document, and the definitions
  // of requests and responses share one list.
  const embedded = dialect === 'openapi-3.0';
  const suffix = embedded && !isOutput(root) ? 'Input' : '';
  const nest = (plan: Plan): JsonSchema => {
    if (plan === root && !many && !embedded) return { $ref: '#' };
    if (!shared.has(plan)) return objectSchema(plan, nest);
    if (!names.has(plan)) {
      const base = plan.schema.name.replace(/[^\w.-]/g, '_') + suffix;
      let name = base;
      for (let count = 2; [...names.values()].includes(name); count++) name = `${base}${count}`;
      names.set(plan, name);
    }
    return { $ref: `#/$defs/${names.get(plan)}` };
  };
  const document = many ? { type: 'array', items: nest(root) } : objectSchema(root, nest);
  const $defs: JsonSchema = {};
  for (const [plan, name] of names) writeProperty($defs, name, objectSchema(plan, nest));
  return toDialect(names.size > 0 ? { ...document, $defs } : document, dialect);
}
