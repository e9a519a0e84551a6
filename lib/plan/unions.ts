import { throwSchemaError } from '../issues/schema-errors';
import { membersHolding } from '../types/composite';
import type { ScalarType } from '../types/contract';
import {
  type Dictionary,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  readPath,
  readProperty,
} from '../values/objects';
import type { Plan, ScalarPlan, Step, ValuePlan } from './model';

/** What a value looks like in JSON. `undefined` for a type that takes values of several shapes. */
export type Shape = 'object' | 'array' | 'string' | 'number' | 'boolean' | undefined;

function jsonTypeOf(type: ScalarType): Shape {
  const name = type.jsonSchema({}, 'input').type;
  return name === 'integer' ? 'number' : typeof name === 'string' ? (name as Shape) : undefined;
}

export function shapeOfPlan(plan: ValuePlan): Shape {
  if (plan.kind === 'scalar') return jsonTypeOf(plan.type);
  return plan.kind === 'container' && !plan.type.container.keyed ? 'array' : 'object';
}

export function shapeOfValue(value: unknown): Shape {
  if (Array.isArray(value) || isSet(value)) return 'array';
  return isMap(value) || isObject(value) ? 'object' : (typeof value as Shape);
}

function requiredSteps({ steps }: Plan): Step[] {
  return steps.filter(({ included, whenAbsent, inline }) => included && whenAbsent && !inline);
}

/** Of the classes that could hold a plain object, the first whose required fields it has, with the right fixed values. */
function bestFor(members: readonly ValuePlan[], read: (step: Step) => unknown): ValuePlan | undefined {
  const fits = (step: Step): boolean => {
    const [value, allowed] = [
      read(step),
      step.value?.kind === 'scalar' ? step.value.type.members : undefined,
    ];
    return value === undefined ? !step.whenAbsent : !allowed || value === null || allowed.includes(value);
  };
  const isFitting = (member: ValuePlan): boolean =>
    member.kind !== 'object' ||
    member.plan.steps.every((step) => !step.included || step.inline !== undefined || fits(step));
  return members.find(isFitting) ?? members[0];
}

/** The member of a union by which a held value is written. */
export function memberFor({ type, parts = [] }: ScalarPlan, value: unknown): ValuePlan | undefined {
  const types = type.composition?.parts ?? [];
  const members = membersHolding(types, value).map((member) => parts[types.indexOf(member)]);
  // A row of an ORM is an instance of none of the classes.
  const classes =
    isObject(value) && members.length === 0 && shapeOfValue(value) === 'object'
      ? parts.filter(({ kind }) => kind === 'object')
      : members;
  return isPlainObject(value) || classes !== members
    ? bestFor(classes, ({ property }) => readProperty(value as Dictionary, property))
    : members[0];
}

/** The same for input that is not to be cast, by its shape and its keys. */
export function memberForInput({ parts = [] }: ScalarPlan, raw: unknown): ValuePlan | undefined {
  const members = parts.filter((part) => (shapeOfPlan(part) ?? shapeOfValue(raw)) === shapeOfValue(raw));
  return bestFor(members, ({ names }) => readPath(raw, names[0]));
}

function hasRules(plan: ValuePlan): boolean {
  return plan.rules.length + plan.validators.length > 0 || plan.parse !== undefined;
}

/** Whether `first` is sure to take, without coercion, what `second` writes. */
function takesAllOf(first: ValuePlan, second: ValuePlan, depth: number): boolean {
  if (hasRules(first) || second.serialize || depth > 4) return false;
  if (first.kind === 'scalar') {
    const { name, members } = first.type;
    if (name === 'json' || name === 'any') return true;
    if (second.kind !== 'scalar' || first.parts || !first.type.pure) return false;
    if (members) return second.type.members?.every((member) => members.includes(member)) ?? false;
    return (
      name === second.type.name ||
      ((name === 'string' || name === 'number') && jsonTypeOf(second.type) === name)
    );
  }
  if (first.kind === 'container')
    return (
      second.kind === 'container' &&
      shapeOfPlan(first) === shapeOfPlan(second) &&
      !first.type.container.keyType &&
      takesAllOf(first.element, second.element, depth + 1)
    );
  if (second.kind !== 'object') return false;
  const { choice, checks, constrained, knownKeys, steps } = first.plan;
  if (
    choice ||
    checks.length + constrained.length > 0 ||
    knownKeys ||
    steps.some(({ inline, rest }) => inline ?? rest)
  )
    return false;
  const twinOf = ({ names }: Step): Step | undefined =>
    second.plan.steps.find(
      (step) => step.included && !step.field.options.writeOnly && String(step.names[0]) === String(names[0]),
    );
  return (
    requiredSteps(first.plan).every((step) => twinOf(step)?.whenAbsent) &&
    steps.every(
      (step) =>
        !step.included ||
        !twinOf(step) ||
        takesAllOf(step.value as ValuePlan, twinOf(step)?.value as ValuePlan, depth + 1),
    )
  );
}

/** Whether it would make a difference which of the two reads a value. */
function holdOtherwise(first: ValuePlan, second: ValuePlan): boolean {
  if (first.kind === 'container' && second.kind === 'container')
    return (
      first.type.container.name !== second.type.container.name || holdOtherwise(first.element, second.element)
    );
  if (second.kind === 'container')
    return /^(?:set|map)$/.test(second.type.container.name) || holdOtherwise(first, second.element);
  if (second.kind !== 'scalar') return first.kind !== 'object' || first.plan.schema !== second.plan.schema;
  const { holds, pure, dumper, name } = second.type;
  const isConverted =
    holds === 'Date' ||
    holds === 'bigint' ||
    ((holds ?? 'object') === 'object' && dumper !== undefined && pure);
  return isConverted && (first.kind !== 'scalar' || first.type.name !== name);
}

function nameOf(plan: ValuePlan): string {
  return plan.kind === 'scalar' || plan.kind === 'container' ? plan.type.name : plan.plan.schema.name;
}

function checkValue(value: ValuePlan | undefined, label: string): void {
  if (value?.kind === 'container') return checkValue(value.element, label);
  const parts = (value?.kind === 'scalar' && value.parts) || [];
  for (const part of parts) checkValue(part, label);
  if (value?.kind !== 'scalar' || value.type.composition?.kind !== 'anyOf') return;
  parts.forEach((later, index) => {
    const earlier = parts
      .slice(0, index)
      .find((part) => takesAllOf(part, later, 0) && holdOtherwise(part, later));
    if (earlier)
      throwSchemaError(
        `${label}: anyOf would read a dumped ${nameOf(later)} back as ${nameOf(earlier)}. Put ${nameOf(later)} first, or give ${nameOf(earlier)} an enforced field that tells the two apart.`,
      );
  });
}

/** Refuses a union in which one member would take what a later one writes. */
export function checkUnions({ steps, mode, planner }: Plan): void {
  if (!mode.byProperty && !mode.exact && planner.purpose.io !== 'output')
    for (const { value, label } of steps) checkValue(value, label);
}
