import { throwSchemaError } from '../../issues/schema-errors';
import { childPlan, type Plan } from '../../plan/model';
import { type Field, isRelation, type Schema } from '../../schema/model';
import { schemaOfInstance } from '../../schema/schema-of';
import {
  type Class,
  type Dictionary,
  isObject,
  isPlainObject,
  toList,
  writeProperty,
} from '../../values/objects';
import { isOwnClass } from '../input/handling';
import { graphqlFieldsOf } from '../internals/graphql';
import { hasRules } from './arguments';

// An input type may have fields that only GraphQL declares, such as the `id` beside a `PartialType`. The schema asks
// the client for them and has checked them, so they arrive as they would without Morph.

/** What GraphQL says about the class of an input type, beside the Morph fields of the instance that was cast. */
interface InputType {
  readonly otherFields: readonly string[];
  /** The names in the schema that are not those of their properties. Nest 12 renames these itself, and Nest 11 does not. */
  readonly renamed: readonly (readonly [schemaName: string, property: string])[];
  /** By property. A child of a `PartialType` is cast to a derived class, of which GraphQL knows nothing. */
  readonly children: ReadonlyMap<string, Class>;
}

const known = new WeakMap<Class, WeakMap<Schema, InputType>>();

function describe(target: Class, schema: Schema): InputType {
  const [otherFields, children] = [[] as string[], new Map<string, Class>()];
  const renamed: [string, string][] = [];
  for (const { name, schemaName, typeFn } of graphqlFieldsOf(target)) {
    const [field, type] = [schema.fields.find(({ property }) => property === name), typeFn?.()];
    if (!field && isOwnClass(type) && hasRules(type))
      throwSchemaError(
        `${target.name}.${name} holds a ${type.name}, whose rules would not run. Declare it with @HasOne or @HasMany.`,
      );
    if (field && schemaName !== name) renamed.push([schemaName, name]);
    if (!field) otherFields.push(...new Set([schemaName, name]));
    else if (isRelation(field) && isOwnClass(type) && !field.options.parse) children.set(name, type);
  }
  return { otherFields, renamed, children };
}

/** These options may give other children than were sent, so that none can be matched to its input. */
function keepsPositions({ options }: Field): boolean {
  return !options.link && !options.transform && options.removeWhen === undefined;
}

function inputTypeOf(target: Class, schema: Schema): InputType {
  const types = known.get(target) ?? new WeakMap<Schema, InputType>();
  if (!types.has(schema)) known.set(target, types.set(schema, describe(target, schema)));
  return types.get(schema) as InputType;
}

/** An argument as its plan reads it: under the names of its properties, and with no key that the plan would refuse. */
export function forCast(argument: unknown, target: Class, plan: Plan): unknown {
  if (Array.isArray(argument)) return argument.map((item) => forCast(item, target, plan));
  if (!isPlainObject(argument)) return argument;
  const { otherFields, renamed, children } = inputTypeOf(target, plan.schema);
  const input = { ...argument };
  const moved = renamed.filter(([from, to]) => Object.hasOwn(input, from) && !Object.hasOwn(input, to));
  for (const [from, to] of moved) {
    writeProperty(input, to, argument[from]);
    delete input[from];
  }
  for (const name of plan.knownKeys ? otherFields : []) if (!plan.knownKeys?.has(name)) delete input[name];
  for (const step of plan.steps) {
    const [child, below] = [children.get(step.property), step.included ? childPlan(step) : undefined];
    if (child && below && Object.hasOwn(input, step.property))
      writeProperty(input, step.property, forCast(input[step.property], child, below));
  }
  return input;
}

/** Gives the instances that were cast from an argument the values of those fields, at any depth. */
export function addOtherFields(cast: unknown, argument: unknown, target: Class): void {
  const sent = toList(argument);
  toList(cast).forEach((instance, index) => {
    const [schema, input] = [isObject(instance) && schemaOfInstance(instance), sent[index]];
    if (!schema || !isObject(input)) return;
    const { otherFields, renamed, children } = inputTypeOf(target, schema);
    for (const name of otherFields)
      if (Object.hasOwn(input, name)) writeProperty(instance as Dictionary, name, input[name]);
    for (const [property, child] of children) {
      if (!schema.fields.some((field) => field.property === property && keepsPositions(field))) continue;
      const [schemaName = property] = renamed.find(([, to]) => to === property) ?? [];
      addOtherFields((instance as Dictionary)[property], input[property] ?? input[schemaName], child);
    }
  });
}
