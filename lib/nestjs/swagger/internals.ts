// All that is known here of @nestjs/swagger's internals, which self-check.ts holds against the installed version.
// Swagger is told everything through the metadata that its own decorators write.
import type { JsonSchema } from '../../types/contract';
import { type Class, type Dictionary, lineageOf } from '../../values/objects';

const KEYS = {
  parameters: 'swagger/apiParameters',
  responses: 'swagger/apiResponse',
  extraModels: 'swagger/apiExtraModels',
  schema: 'swagger/apiSchema',
  propertyList: 'swagger/apiModelPropertiesArray',
  property: 'swagger/apiModelProperties',
  hidden: 'swagger/apiModelPropertyHidden',
} as const;

/** The static method by which the compiler plugin describes the members of a model or a controller. */
export const PLUGIN_FACTORY = '_OPENAPI_METADATA_FACTORY';

/** The options of each `@ApiResponse`, by status. */
export type Responses = Record<string, Dictionary>;

/** What the decorators of a route, or of a controller, leave on it. */
interface RouteMetadata {
  /** The options of each `@ApiBody`, `@ApiQuery` and `@ApiParam`, with the place as `in`. */
  readonly parameters: Dictionary[];
  readonly responses: Responses;
  readonly extraModels: Class[];
}

/** What the user's decorators wrote, so that a second application in the process starts from the same. */
const originals = new WeakMap<object, Map<string, unknown>>();

function read<Value>(key: string, holder: object): Value | undefined {
  const saved = originals.get(holder);
  return (saved?.has(key) ? saved.get(key) : Reflect.getOwnMetadata(key, holder)) as Value | undefined;
}

function write(key: string, holder: object, value: unknown): void {
  originals.set(holder, (originals.get(holder) ?? new Map<string, unknown>()).set(key, read(key, holder)));
  Reflect.defineMetadata(key, value, holder);
}

export function stated<Kind extends keyof RouteMetadata>(
  kind: Kind,
  holder: object,
): RouteMetadata[Kind] | undefined {
  return read(KEYS[kind], holder);
}

/** A controller inherits what it does not state itself. */
export function statedOnController<Kind extends keyof RouteMetadata>(
  kind: Kind,
  owner: Class,
): RouteMetadata[Kind] | undefined {
  return Reflect.getMetadata(KEYS[kind], owner) as RouteMetadata[Kind] | undefined;
}

export function restate<Kind extends keyof RouteMetadata>(
  kind: Kind,
  method: object,
  value: RouteMetadata[Kind],
): void {
  write(KEYS[kind], method, value);
}

/** The properties with `@ApiProperty`, inherited ones included. */
export function statedProperties(target: Class): string[] {
  const keys = lineageOf(target).flatMap(
    ({ prototype }) => read<string[]>(KEYS.propertyList, prototype) ?? [],
  );
  return [...new Set(keys)].map((key) => key.slice(1));
}

/** The options of a property's `@ApiProperty`. */
export function statedProperty({ prototype }: Class, property: string): Dictionary | undefined {
  return Reflect.getMetadata(KEYS.property, prototype, property) as Dictionary | undefined;
}

/** Swagger 11 records nothing for `@ApiHideProperty`. */
export function isHidden({ prototype }: Class, property: string): boolean {
  return !!Reflect.getMetadata(KEYS.hidden, prototype, property);
}

/** The options of `@ApiProperty` that are no schema keywords. */
export const INSTRUCTIONS: readonly string[] = [
  'type',
  'isArray',
  'name',
  'required',
  'selfRequired',
  'enumName',
  'enumSchema',
  'link',
];

/** The keywords that, beside `isArray`, are about each item. */
export const ITEM_KEYWORDS: readonly string[] = [
  'format',
  'minimum',
  'maximum',
  'minLength',
  'maxLength',
  'pattern',
];

/** Whether an `@ApiProperty` requires its property, if it says. Its `required` may be a list of keys instead. */
export function requiredBy({ selfRequired, required }: Dictionary): boolean | undefined {
  return [selfRequired, required].find((flag) => typeof flag === 'boolean');
}

/** The options of `@ApiSchema`. */
export function statedSchema(target: Class): Dictionary {
  return read<Dictionary[]>(KEYS.schema, target)?.at(-1) ?? {};
}

/** Whether a parameter's decorator says what it holds. `@ApiBody` fills in String where no type was given. */
export function statesShape({ type, schema, content, in: place }: Dictionary): boolean {
  return !!schema || !!content || (type !== undefined && !(place === 'body' && type === String));
}

/** What `@ApiBody({ schema, required })` leaves. */
export function bodyParameter(schema: JsonSchema, required: boolean): Dictionary {
  return { in: 'body', required, type: String, schema };
}

/** Whether a response says what it holds. The compiler plugin writes Object for a type that it cannot name. */
export function statesContent({ type, schema, content, standardSchema }: Dictionary): boolean {
  return !!((type && type !== Object) || schema || content || standardSchema);
}

/** Swagger knows `() => Class` by the name that the `type` option gives the function. */
export function unwrapType(type: unknown): unknown {
  return typeof type === 'function' && type.name === 'type' ? (type as () => unknown)() : type;
}

export function referenceTo(name: string): { $ref: string } {
  return { $ref: `#/components/schemas/${name}` };
}

/** The name by which Swagger itself knows a class. */
export function componentNameOf(target: Class): string {
  return (statedSchema(target).name as string | undefined) ?? target.name;
}

/** What the compiler plugin says about each member of a class. */
export function pluginMetadata(target: Class): Record<string, Dictionary | undefined> {
  const lineage = lineageOf(target) as { [PLUGIN_FACTORY]?(): object }[];
  return Object.assign({}, ...lineage.map((ancestor) => ancestor[PLUGIN_FACTORY]?.())) as never;
}

/** What a metadata file of the plugin says that a handler returns, and throws by its comments. */
export function pluginResponses(owner: Class, name: string): { type: unknown; thrown: Responses } {
  const { type, responses = [] } = pluginMetadata(owner)[name] ?? {};
  const thrown = (responses as Dictionary[]).map(({ status, ...response }) => [status, response]);
  return { type: unwrapType(type), thrown: Object.fromEntries(thrown) as Responses };
}

/** `SwaggerModule.loadPluginMetadata` assigns the plugin's method to a class, and `createDocument` reads it. */
export function watchPluginMetadata(target: Class, onLoad: () => void, onRead: () => void): void {
  // Swagger 12 calls the method of any class that has the property.
  let factory: unknown = Object.hasOwn(target, PLUGIN_FACTORY)
    ? Reflect.get(target, PLUGIN_FACTORY)
    : () => ({});
  Object.defineProperty(target, PLUGIN_FACTORY, {
    configurable: true,
    get: () => (onRead(), factory),
    set(this: Class, value: unknown) {
      if (this === target) factory = value;
      else Object.defineProperty(this, PLUGIN_FACTORY, { value, configurable: true, writable: true });
      onLoad();
    },
  });
}

/** Swagger's compiler plugin adds each property that the list lacks. This one claims to lack none. */
class ClosedList extends Array<string> {
  override includes(): boolean {
    return true;
  }
}

/**
 * Makes Swagger show a class as exactly this schema, by way of `@ApiSchema`, whose options replace what Swagger
 * works out itself. `needs` are the models that the schema refers to.
 */
export function showAs(target: Class, name: string, schema: JsonSchema, needs: readonly Class[]): Class {
  write(KEYS.schema, target, [{ type: undefined, properties: undefined, ...schema, name }]);
  write(KEYS.propertyList, target.prototype, new ClosedList());
  write(KEYS.extraModels, target, needs);
  return target;
}

/** A class that exists only to carry a schema, since Swagger makes components from nothing else. */
export function modelOf(name: string, schema: JsonSchema, needs: readonly Class[] = []): Class {
  class Model {}
  return showAs(Object.defineProperty(Model, 'name', { value: name }), name, schema, needs);
}

/** As much of an application without routes as `createDocument` looks at. */
export function emptyApplication(config: object): object {
  return {
    config,
    container: { getModules: () => new Map() },
    getHttpAdapter: () => ({ getType: () => 'express' }),
  };
}
