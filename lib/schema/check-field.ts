import { throwSchemaError } from '../issues/schema-errors';
import { checkFit } from '../rules/class-validator/fit';
import { misfit } from '../rules/rule';
import { VALUE_RULES, valueRules } from '../rules/value-rules';
import { leafOf, type Type } from '../types/contract';
import { isObject, toList } from '../values/objects';
import type { Field } from './model';
import type { AnyOptions } from './options';

type Option = keyof AnyOptions;

const TYPE_OPTIONS = [
  ['format', 'dates'],
  ['timeZone', 'dates'],
  ['trueValues', 'booleans'],
  ['falseValues', 'booleans'],
] as const;
const RANGES: readonly (readonly [Option, Option])[] = [
  ['min', 'max'],
  ['minLength', 'maxLength'],
  ['minItems', 'maxItems'],
];
const CONTRADICTIONS: readonly (readonly [Option, Option])[] = [
  ['prefix', 'from'],
  ['prefix', 'aliases'],
  ['prefix', 'parse'],
  ['split', 'serialize'],
  ['compute', 'prefix'],
  ['compute', 'split'],
  ['requiredIf', 'readOnly'],
  ['link', 'onUnknownKey'],
  ['removeWhen', 'prefix'],
  ['lock', 'key'],
  ['lock', 'immutable'],
];

/** Refuses the options that could never act on a value of this type. */
export function checkOptionsFit(options: AnyOptions, type: Type): void {
  const leaf = leafOf(type);
  const refuse = (names: readonly string[], fits: string): void => {
    for (const name of names) if (options[name as Option] !== undefined) misfit(name, type.name, fits);
  };
  if (type.kind !== 'container') refuse(['minItems', 'maxItems', 'uniqueItems'], 'lists');
  if (leaf.name !== 'string') refuse(['trim', 'case'], 'strings');
  for (const [name, fits] of TYPE_OPTIONS)
    if (leaf.kind === 'class' || !leaf.options?.includes(name)) refuse([name], fits);
  if (leaf.kind === 'class') return refuse(Object.keys(VALUE_RULES), 'values, not instances');
  // Making the cast and the rules is what finds a bad date pattern or bound.
  leaf.caster({ ...options, coerce: true, held: false });
  valueRules(options, leaf);
  for (const [least, most] of RANGES) {
    const [low, high] = [options[least], options[most]];
    if (typeof low === 'number' && typeof high === 'number' && low > high)
      throwSchemaError(`"${least}" is above "${most}". Swap them.`);
  }
}

export function checkField(
  { type, options, constraints, enforced, storage }: Field,
  constructed: boolean,
): void {
  checkOptionsFit(options, type);
  for (const entry of constraints) checkFit(entry, type);
  for (const [first, second] of CONTRADICTIONS) {
    if (options[first] !== undefined && options[second] !== undefined)
      throwSchemaError(`"${first}" and "${second}" exclude each other. Remove one.`);
  }
  if (options.checkbox && type.name !== 'boolean') misfit('checkbox', type.name, 'booleans');
  if (options.requiredIf && enforced === 'named')
    throwSchemaError('it is enforced, so "requiredIf" could never matter. Remove one.');
  if (options.key && type.kind !== 'scalar') misfit('key', type.name, 'single values');
  if (options.lock && type.kind !== 'scalar') misfit('lock', type.name, 'single values');
  if (options.lock === 'increment' && !['integer', 'number', 'bigint'].includes(type.name))
    throwSchemaError(`1 cannot be added to type "${type.name}". Use an integer, or lock: 'check'.`);
  if (options.lock === 'increment' && storage === 'getter' && !constructed)
    throwSchemaError(`a getter without a setter cannot be raised. Give it a setter, or use lock: 'check'.`);
  if (options.link && isObject(options.default) && toList(options.default).length > 0)
    throwSchemaError(
      'a constant default would be copied, and a linked row must not be. Give a function that returns the row.',
    );
  if (options.compute && options.writeOnly)
    throwSchemaError('a writeOnly field is never written. Remove "compute".');
  if (options.removeWhen === '__proto__')
    throwSchemaError('the flag cannot be named "__proto__". Rename it.');
  if (options.default === null && !options.nullable && !type.nullable)
    throwSchemaError('the default is null. Add nullable: true.');
  if (enforced === 'named' && (options.readOnly || (storage === 'getter' && !constructed))) {
    throwSchemaError(
      'it is enforced, but read-only, so no input can fill it. Remove @Enforce, or make it writable.',
    );
  }
}
