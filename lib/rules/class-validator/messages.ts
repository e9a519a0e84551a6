import type { IssueParams } from '../../issues/issue';
import type { ConstraintInstance, Entry, ValidationArguments } from './store';

function isPrimitive(value: unknown): boolean {
  return ['string', 'number', 'boolean'].includes(typeof value);
}

function spell(constraint: unknown): string {
  if (Array.isArray(constraint)) return constraint.join(', ');
  return String(typeof constraint === 'symbol' ? constraint.description : constraint);
}

/** In one pass, so that a token inside the input's own text stays as it is. */
export function fillTokens(
  template: string,
  { constraints, value, property, targetName }: Omit<ValidationArguments, 'object'>,
): string {
  return template.replace(/\$(?:constraint([1-9]\d*)|value|property|target)/g, (token, position?: string) => {
    if (token === '$property') return property;
    if (token === '$target') return targetName;
    if (token === '$value') return isPrimitive(value) ? String(value) : token;
    const index = Number(position) - 1;
    return Array.isArray(constraints) && index < constraints.length ? spell(constraints[index]) : token;
  });
}

/** The `message` of an issue, and the `sentence` that class-validator itself would write. */
export function messagesOf(
  entry: Entry,
  instance: () => ConstraintInstance,
  details: ValidationArguments,
): { message: string; sentence: string } {
  const own = typeof entry.message === 'function' ? entry.message(details) : entry.message;
  const stock = own ? undefined : instance().defaultMessage?.(details);
  // A message follows its path, so the stock opening that names the property goes.
  const message = own || stock?.replace(/^(?:each value in )?\$property /, '') || 'is invalid';
  return { message: fillTokens(message, details), sentence: fillTokens(own || stock || '', details) };
}

/** Params end up in JSON responses, so functions, classes and option objects stay out of them. */
export function paramsOf({ constraints, context }: Entry): IssueParams {
  const shown = (Array.isArray(constraints) ? (constraints as unknown[]) : [])
    .filter((value) => (Array.isArray(value) ? value.every(isPrimitive) : isPrimitive(value)))
    .map((value) => (Array.isArray(value) ? Object.freeze([...(value as unknown[])]) : value));
  return {
    ...(shown.length > 0 && { constraints: Object.freeze(shown) }),
    ...(context !== undefined && { context }),
  };
}
