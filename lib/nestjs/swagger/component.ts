import { toDialect } from '../../output/json-schema/dialects';
import type { ObjectSchema } from '../../output/json-schema/layout';
import { type Nest, objectSchema } from '../../output/json-schema/objects';
import type { Plan, Step } from '../../plan/model';
import { OTHER_TAG } from '../../schema/variants';
import type { JsonSchema } from '../../types/contract';
import { type Class, type Dictionary, readProperty, writeProperty } from '../../values/objects';
import { applyApiProperty, pick, type References } from './api-property';
import { asFile, statedFiles } from './files';
import {
  isHidden,
  pluginMetadata,
  requiredBy,
  statedProperties,
  statedProperty,
  statedSchema,
} from './internals';
import { isInput } from './names';

function setRequired(object: ObjectSchema, key: string, required: boolean): void {
  const keys = object.required ?? [];
  object.required = required ? [...new Set([...keys, key])] : keys.filter((other) => other !== key);
  if (object.required.length === 0) delete object.required;
}

function firstOf<Value>(holders: readonly Class[], find: (holder: Class) => Value): Value | undefined {
  return holders.map(find).find((found) => found !== undefined);
}

function annotateField(root: ObjectSchema, step: Step, target: Class, references: References): void {
  const { property, field } = step;
  const path = step.names[0];
  const key = path[path.length - 1];
  const object = path
    .slice(0, -1)
    .reduce<ObjectSchema | undefined>((outer, name) => outer?.properties?.[name] as ObjectSchema, root);
  const known = object?.properties && (readProperty(object.properties, key) as JsonSchema | undefined);
  if (!object || !known) return;
  // A derived class does not extend the class that the decorators are on.
  const holders = [target, field.owner];
  if (holders.some((holder) => isHidden(holder, property))) {
    delete object.properties[key];
    return setRequired(object, key, false);
  }
  const emitted = firstOf(holders, ({ prototype }): unknown =>
    Reflect.getMetadata('design:type', prototype, property),
  );
  // The compiler plugin guesses types from the source, so only what it took from comments is of use.
  const comments = pick(pluginMetadata(field.owner)[property] ?? {}, [
    'description',
    'example',
    'deprecated',
  ]);
  const decorated = firstOf(holders, (holder) => statedProperty(holder, property));
  if (!decorated && Object.keys(comments).length === 0) return;
  const options: Dictionary = {
    type: emitted,
    ...comments,
    ...decorated,
    ...(field.partial && { default: undefined }),
  };
  writeProperty(object.properties, key, applyApiProperty(known, options, emitted, references));
  const required = requiredBy(options);
  if (required !== undefined && !field.partial) setRequired(object, key, required);
}

/**
 * Properties that are no fields. The application may add any of them to a response by other means. None is read from
 * a request, but an upload is on the wire all the same, for an interceptor to take.
 */
function addStatedProperties(object: ObjectSchema, plan: Plan, references: References): void {
  const { target, fields } = plan.schema;
  const files = statedFiles(target);
  for (const property of isInput(plan) ? files.keys() : statedProperties(target)) {
    if (fields.some((field) => field.property === property) || isHidden(target, property)) continue;
    const options = files.get(property) ?? (statedProperty(target, property) as Dictionary);
    const key = (options.name as string | undefined) ?? property;
    const schema = applyApiProperty({}, options, undefined, references);
    writeProperty(object.properties, key, files.has(property) ? asFile(schema) : schema);
    setRequired(object, key, requiredBy(options) ?? true);
  }
}

function discriminatorOf({ choice }: Plan, nest: Nest): JsonSchema {
  if (!choice || choice.untagged || choice.step.names[0].length > 1) return {};
  // A discriminator must list every tag, which `otherwise` leaves open.
  if (choice.plans.has(OTHER_TAG)) return {};
  const mapping = Object.fromEntries([...choice.plans].map(([tag, variant]) => [tag, nest(variant).$ref]));
  return { discriminator: { propertyName: choice.step.names[0][0], mapping } };
}

/** The OpenAPI schema of a class in one direction. */
export function componentOf(plan: Plan, nest: Nest, references: References): JsonSchema {
  const { target } = plan.schema;
  const object = toDialect(objectSchema(plan, nest), 'openapi-3.0') as ObjectSchema;
  // Swagger UI would show it in place of the component's name, which tells the two directions apart.
  delete object.title;
  if (!plan.choice) {
    for (const step of plan.steps) if (step.included) annotateField(object, step, target, references);
    addStatedProperties(object, plan, references);
  }
  return { ...object, ...discriminatorOf(plan, nest), ...pick(statedSchema(target), ['description']) };
}
