import { type Plan, stepsOfFamily } from '../../plan/model';
import { isObject } from '../../values/objects';

// The query parsers of Express 5 and Fastify leave `filter[status]` and `tag[]` as keys, which no field would read.

const BRACKETED = /^[^[\]]+(?:\[[^[\]]*\]){1,32}$/;

interface Entry {
  readonly path: readonly string[];
  readonly value: unknown;
}

function namesIn(plan: Plan): string[] {
  return stepsOfFamily(plan).flatMap(({ inline, names }) =>
    inline ? namesIn(inline) : names.map(([name]) => name),
  );
}

const knownNames = new WeakMap<Plan, ReadonlySet<string>>();

function namesOf(plan: Plan): ReadonlySet<string> {
  let names = knownNames.get(plan);
  if (!names) knownNames.set(plan, (names = new Set(namesIn(plan))));
  return names;
}

function branchesOf(entries: readonly Entry[]): [string, unknown][] {
  const branches = new Map<string, Entry[]>();
  for (const { path, value } of entries) {
    const branch = branches.get(path[0]) ?? [];
    branch.push({ path: path.slice(1), value });
    branches.set(path[0], branch);
  }
  return [...branches].map(([key, branch]) => [key, valueOf(branch)]);
}

/** Whatever is given for one key in several ways becomes a list, so that nothing is dropped. */
function valueOf(entries: readonly Entry[]): unknown {
  const values = entries.filter(({ path }) => path.length === 0).map(({ value }) => value);
  const branches = branchesOf(entries.filter(({ path }) => path.length > 0));
  if (branches.length > 0) {
    const isList = branches.every(([key]) => /^\d*$/.test(key));
    const inOrder = (): unknown[] =>
      branches.sort(([left], [right]) => Number(left) - Number(right)).flatMap(([, value]) => value);
    values.push(isList ? inOrder() : Object.fromEntries(branches));
  }
  return values.length === 1 ? values[0] : values.flat();
}

/** Nests the bracketed keys of a query that start with a field's name, unless a field has that very key. */
export function expandBrackets(query: unknown, plan: Plan): unknown {
  if (!isObject(query) || !Object.keys(query).some((key) => key.endsWith(']'))) return query;
  const names = namesOf(plan);
  const entries = Object.entries(query).map(([key, value]) => {
    const path = BRACKETED.test(key) && !names.has(key) ? key.replaceAll(']', '').split('[') : [key];
    return { path: names.has(path[0]) ? path : [key], value };
  });
  return Object.fromEntries(branchesOf(entries));
}
