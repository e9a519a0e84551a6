import type { JsonSchema } from '../../types/contract';
import { typeOfConstructor } from '../../types/resolve-type';
import { type Class, definedIn, type Dictionary, isPlainObject } from '../../values/objects';
import { INSTRUCTIONS, ITEM_KEYWORDS, unwrapType } from './internals';

/** How an `@ApiProperty` refers to other components. */
export interface References {
  ofClass(target: Class): JsonSchema;
  ofEnum(name: string, schema: JsonSchema): JsonSchema;
}

const COMBINATORS = ['oneOf', 'anyOf', 'allOf'];
const ABOUT = ['description', 'example', 'default', 'deprecated', 'readOnly', 'writeOnly', 'nullable'];

export function pick(options: Dictionary, names: readonly string[]): Dictionary {
  return definedIn(Object.fromEntries(names.map((name) => [name, options[name]])));
}

export function schemaOfPrimitive(type: unknown): JsonSchema | undefined {
  if (type === BigInt) return { type: 'integer', format: 'int64' };
  const scalar = typeOfConstructor(type)?.name;
  if (scalar === 'datetime') return { type: 'string', format: 'date-time' };
  return scalar ? { type: scalar } : undefined;
}

function schemaOfType(given: unknown, references: References): JsonSchema {
  const type = unwrapType(given);
  if (Array.isArray(type)) return { type: 'array', items: schemaOfType(type[0], references) };
  if (typeof type === 'string') return { type };
  if (typeof type !== 'function') return {};
  if (type === Object) return { type: 'object' };
  if (type === Array) return { type: 'array', items: {} };
  return schemaOfPrimitive(type) ?? references.ofClass(type as Class);
}

/** Coarse enough that `type: Number` agrees with an integer, and `type: () => Line` with a relation. */
function outlineOf(schema: JsonSchema): string {
  if (schema.type === 'array') return `[${outlineOf((schema.items as JsonSchema | undefined) ?? {})}]`;
  if (schema.type !== undefined) return schema.type === 'integer' ? 'number' : String(schema.type);
  return ['$ref', ...COMBINATORS].some((keyword) => keyword in schema) ? 'class' : '';
}

function enumValues(given: unknown): unknown {
  const members: unknown = typeof given === 'function' ? (given as () => unknown)() : given;
  if (!isPlainObject(members)) return members;
  // A numeric enum also maps each value back to its name.
  return Object.values(members).filter((value) => typeof members[value as string] !== 'number');
}

/** In OpenAPI 3.0, whatever stands beside a reference is ignored. */
function extend({ $ref, ...rest }: JsonSchema, keywords: JsonSchema): JsonSchema {
  const schema = { ...rest, ...keywords };
  if ($ref === undefined) return schema;
  return Object.keys(schema).length === 0 ? { $ref } : { ...schema, allOf: [{ $ref }] };
}

function nameEnum(schema: JsonSchema, options: Dictionary, references: References): JsonSchema {
  if (schema.type === 'array')
    return { ...schema, items: nameEnum(schema.items as JsonSchema, options, references) };
  const { type, enum: members, ...rest } = schema;
  if (members === undefined) return schema;
  const named = { type, enum: members, ...(options.enumSchema as object | undefined) };
  return extend(references.ofEnum(options.enumName as string, named), rest);
}

/**
 * Lays an `@ApiProperty` over what Morph knows about a field. A type replaces Morph's only where it says
 * something else, and never when it is merely the one that the compiler emitted.
 */
export function applyApiProperty(
  known: JsonSchema,
  options: Dictionary,
  emitted: unknown,
  references: References,
): JsonSchema {
  const keywords = definedIn(
    Object.fromEntries(Object.entries(options).filter(([name]) => !INSTRUCTIONS.includes(name))),
  );
  if (keywords.enum !== undefined) keywords.enum = enumValues(keywords.enum);
  let schema = known;
  if (COMBINATORS.some((keyword) => keyword in keywords)) schema = pick(known, ABOUT);
  else if (options.type !== emitted || options.isArray || outlineOf(known) === '') {
    const isList = options.isArray && options.type !== 'array';
    const typed = {
      ...schemaOfType(isList ? [options.type] : options.type, references),
      ...pick(keywords, ['items']),
    };
    if (outlineOf(typed) !== outlineOf(known)) schema = extend(typed, pick(known, ABOUT));
    else if (keywords.items) keywords.items = { ...(known.items as object), ...keywords.items };
  }
  const ofItems = pick(keywords, ['enum', ...ITEM_KEYWORDS]);
  if (schema.type === 'array' && Object.keys(ofItems).length > 0) {
    keywords.items = extend((keywords.items ?? schema.items ?? {}) as JsonSchema, ofItems);
    for (const keyword of Object.keys(ofItems)) delete keywords[keyword];
  }
  if (Array.isArray(options.required)) keywords.required = options.required;
  schema = extend(schema, keywords);
  return options.enumName ? nameEnum(schema, options, references) : schema;
}
