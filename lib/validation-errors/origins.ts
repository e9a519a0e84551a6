import type { Issue, PathSegment } from '../issues/issue';
import { DEFAULT_RUN_OPTIONS, Run } from '../issues/run';
import { Problem } from '../issues/problem';
import { childPlan, type Plan, type Step } from '../plan/model';
import { chooseVariant } from '../plan/routing';
import { isObject, readPath } from '../values/objects';

// An issue holds no input. class-validator's errors do, and its sentences for a missing value or one of the wrong type
// come from rules that Morph never got to. So the pipe notes what each issue was about.

interface Input {
  readonly plan: Plan;
  readonly raw: unknown;
  /** How many segments of a path come before those in `raw`. */
  readonly offset: number;
}

const inputs = new WeakMap<Issue, Input>();

export function noteInput(issues: readonly Issue[], input: Input): void {
  for (const issue of issues) inputs.set(issue, input);
}

/** Where in the input an issue is. */
export interface Origin {
  /** By property names, as far as the innermost field or child. */
  readonly path: readonly PathSegment[];
  /** Set if the path ends at a field, or in its value. */
  readonly step?: Step;
  readonly className?: string;
  readonly holder?: unknown;
  readonly value?: unknown;
}

function locate(declared: Plan, holder: unknown, path: readonly PathSegment[]): Origin {
  const chosen = isObject(holder) ? chooseVariant(declared, holder, new Run(DEFAULT_RUN_OPTIONS)) : declared;
  const { steps, schema } = chosen instanceof Problem ? declared : chosen;
  const starts = (name: readonly string[]): boolean => name.every((key, index) => key === path[index]);
  const step = steps.find(({ names }) => names.some(starts));
  const name = step?.names.find(starts);
  if (!step || !name) return { path };
  const [value, below, child] = [readPath(holder, name), path.slice(name.length), childPlan(step)];
  if (!child || below.length === 0)
    return { path: [step.property], step, className: schema.name, holder, value };
  const index = step.value?.kind === 'container' ? below.splice(0, 1) : [];
  const inner = locate(child, readPath(value, index.map(String)), below);
  return { ...inner, path: [step.property, ...index, ...inner.path] };
}

/** `undefined` for an issue that did not come from a pipe. */
export function originOf(issue: Issue): Origin | undefined {
  const input = inputs.get(issue);
  return input && locate(input.plan, input.raw, issue.path.slice(input.offset));
}
