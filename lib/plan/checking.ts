import { INVALID, Problem } from '../issues/problem';
import type { Rule } from '../rules/rule';
import { distinct, NOT_UNIQUE, sizeRules } from '../rules/size-rules';
import { valueRules } from '../rules/value-rules';
import { equalityOf } from '../schema/equality';
import type { AnyOptions } from '../schema/options';
import type { ContainerType, Type } from '../types/contract';
import { toList } from '../values/objects';
import type { Checking } from './model';

const RULE_CODES = ['too_small', 'too_big', 'pattern', 'excluded', 'not_unique'];

function containerRules(options: AnyOptions, { container, element }: ContainerType): Rule<unknown>[] {
  const itemsOf = (value: unknown): readonly unknown[] => container.open(value)?.items ?? [];
  const rules = sizeRules(options, container.keyed).map((rule): Rule<unknown> => ({
    problem: rule.problem,
    jsonSchema: rule.jsonSchema,
    test: (value) => rule.test(itemsOf(value).length),
  }));
  if (!options.uniqueItems) return rules;
  const equality = equalityOf(element);
  const test = (value: unknown): boolean =>
    distinct(itemsOf(value), equality).length === itemsOf(value).length;
  return [
    ...rules,
    { problem: NOT_UNIQUE, test, jsonSchema: container.keyed ? undefined : { uniqueItems: true } },
  ];
}

export function planChecking(label: string, type: Type, options: AnyOptions): Checking {
  const { message } = options;
  const text = typeof message === 'string' ? message : undefined;
  return {
    label,
    rules:
      type.kind === 'scalar'
        ? valueRules(options, type)
        : type.kind === 'container'
          ? containerRules(options, type)
          : [],
    validators: toList(options.validate),
    stopsAtFirst: options.stopAtFirst === true,
    wording:
      typeof message === 'string' ? Object.fromEntries(RULE_CODES.map((code) => [code, message])) : message,
    whenFalse: text === undefined ? INVALID : new Problem('invalid', text),
  };
}

/**
 * A container's options, divided between itself and its elements. Built-in value rules always go to the
 * elements; the user's functions go there only in a `@ListOf`.
 */
export function divideOptions(
  options: AnyOptions,
  perElement: boolean,
): [own: AnyOptions, element: AnyOptions] {
  const {
    minItems,
    maxItems,
    uniqueItems,
    emptyValues,
    separator,
    parse,
    transform,
    validate,
    serialize,
    ...rest
  } = options;
  const functions = { parse, transform, validate, serialize };
  const own = {
    minItems,
    maxItems,
    uniqueItems,
    emptyValues,
    separator,
    message: options.message,
    stopAtFirst: options.stopAtFirst,
  };
  return perElement ? [own, { ...rest, ...functions }] : [{ ...own, ...functions }, rest];
}
