import type { Issue, PathSegment } from '../issues/issue';
import { sentenceOf } from '../issues/problem';
import { putProperty } from '../values/objects';
import { type Origin, originOf } from './origins';
import { sentencesFor } from './sentences';

/** The shape of class-validator's `ValidationError`. */
export interface ValidationError {
  property: string;
  /** The messages, by the name of their constraint. */
  constraints?: Record<string, string>;
  /** The `context` options of the constraints that have one. */
  contexts?: Record<string, unknown>;
  children: ValidationError[];
  /** What was sent, for an issue from the pipe and a field that is not secret. Not enumerable, so it stays out of JSON. */
  value?: unknown;
}

function pathOf(issue: Issue, origin: Origin | undefined): readonly PathSegment[] {
  if (origin) return origin.path;
  // A rule with `each` has one message for its list.
  const isOfItem = typeof issue.path.at(-1) === 'number' && sentenceOf(issue) !== undefined;
  return isOfItem ? issue.path.slice(0, -1) : issue.path;
}

function errorAt(roots: ValidationError[], path: readonly PathSegment[]): ValidationError {
  let error = { property: '', children: roots };
  for (const property of path.length > 0 ? path.map(String) : ['']) {
    const { children } = error;
    const known = children.find((child) => child.property === property);
    error = known ?? { property, children: [] };
    if (!known) children.push(error);
  }
  return error;
}

/** Decorators are applied from the bottom up, and class-validator lists their messages so. `@IsDefined` comes first. */
function inTheirOrder(constraints: Record<string, string>): Record<string, string> {
  const entries = Object.entries(constraints).reverse();
  return Object.fromEntries(
    entries.sort(([left], [right]) => Number(right === 'isDefined') - Number(left === 'isDefined')),
  );
}

function unknownKeysFirst(errors: ValidationError[]): ValidationError[] {
  const rank = ({ constraints = {} }: ValidationError): number =>
    Number(!('whitelistValidation' in constraints));
  for (const { children } of errors) unknownKeysFirst(children);
  return errors.sort((left, right) => rank(left) - rank(right));
}

/**
 * The tree of errors that class-validator gives, for an `exceptionFactory` or a library that expects one.
 * @example MorphModule.forRoot({ exceptionFactory: (issues) => oldFactory(toValidationErrors(issues)) })
 */
export function toValidationErrors(issues: readonly Issue[]): ValidationError[] {
  const roots: ValidationError[] = [];
  const faulty = new Set<ValidationError>();
  for (const issue of issues) {
    const origin = originOf(issue);
    const error = errorAt(roots, pathOf(issue, origin));
    faulty.add(error);
    for (const [name, text, context] of sentencesFor(issue, origin, error.property || 'value')) {
      (error.constraints ??= {})[name] ??= text;
      if (context !== undefined) (error.contexts ??= {})[name] = context;
    }
    const options = origin?.step?.field.options;
    if (options && !options.writeOnly && !options.redact) putProperty(error, 'value', origin?.value, false);
  }
  for (const error of faulty) error.constraints = inTheirOrder(error.constraints ?? {});
  return unknownKeysFirst(roots);
}

/** The `message` list that `ValidationPipe` makes of such a tree. */
export function messagesIn(errors: readonly ValidationError[], prefix = ''): string[] {
  return errors.flatMap(({ property, constraints = {}, children }) => [
    ...Object.values(constraints).map((text) => prefix + text),
    ...messagesIn(children, `${prefix}${property}.`),
  ]);
}
