import { declarationsOf } from '../schema/declarations';
import { type Class, unwrappedClass } from '../values/objects';

/**
 * Whether a decorator made this subclass to stand in for its parent. Such a one takes the parent's name, or
 * knows the parent only as a parameter, whereas a subclass in the program names it.
 */
function isReplacement(target: Class, parent: Class): boolean {
  const [, extended] =
    /^class\b[\s\w$]*?\sextends\s+([\w$]+)\s*\{/.exec(Function.prototype.toString.call(target)) ?? [];
  return target.name === parent.name || (extended !== undefined && !extended.includes(parent.name));
}

/** The class whose body a legacy class decorator stands above, which the decorators below it may have replaced. */
export function decoratedClass(given: Class): Class {
  const target = unwrappedClass(given);
  const parent = Object.getPrototypeOf(target) as Class;
  const hasFields = (declarationsOf(target)?.fields.length ?? 0) > 0;
  if (hasFields || parent?.prototype === undefined || !isReplacement(target, parent)) return target;
  const original = decoratedClass(parent);
  return declarationsOf(original)?.fields.length ? original : target;
}
