import { type Class, type Dictionary, lineageOf } from '../../values/objects';

// @nestjs/swagger is never loaded. It is told everything through the metadata that its own decorators write.
export const SWAGGER = {
  parameters: 'swagger/apiParameters',
  responses: 'swagger/apiResponse',
  extraModels: 'swagger/apiExtraModels',
  schema: 'swagger/apiSchema',
  propertyList: 'swagger/apiModelPropertiesArray',
  property: 'swagger/apiModelProperties',
  hidden: 'swagger/apiModelPropertyHidden',
} as const;

/** What the user's decorators wrote, so that a second application in the process starts from the same. */
const originals = new WeakMap<object, Map<string, unknown>>();

export function stated<Value>(key: string, holder: object): Value | undefined {
  const saved = originals.get(holder);
  return (saved?.has(key) ? saved.get(key) : Reflect.getOwnMetadata(key, holder)) as Value | undefined;
}

export function restate(key: string, holder: object, value: unknown): void {
  originals.set(holder, (originals.get(holder) ?? new Map<string, unknown>()).set(key, stated(key, holder)));
  Reflect.defineMetadata(key, value, holder);
}

/** The properties with `@ApiProperty`, inherited ones included. */
export function statedProperties(target: Class): string[] {
  const keys = lineageOf(target).flatMap(
    ({ prototype }) => stated<string[]>(SWAGGER.propertyList, prototype) ?? [],
  );
  return [...new Set(keys)].map((key) => key.slice(1));
}

/** What Swagger's compiler plugin says about each member of a class. */
export function pluginMetadata(target: Class): Record<string, Dictionary | undefined> {
  const factories = lineageOf(target) as { _OPENAPI_METADATA_FACTORY?(): object }[];
  return Object.assign({}, ...factories.map((ancestor) => ancestor._OPENAPI_METADATA_FACTORY?.())) as never;
}

/** The options of `@ApiSchema`. */
export function statedSchema(target: Class): Dictionary {
  return stated<Dictionary[]>(SWAGGER.schema, target)?.at(-1) ?? {};
}

export function referenceTo(name: string): { $ref: string } {
  return { $ref: `#/components/schemas/${name}` };
}

/** The reference by which Swagger itself knows a class. */
export function referenceToClass(target: Class): { $ref: string } {
  return referenceTo((statedSchema(target).name as string | undefined) ?? target.name);
}

/** Swagger knows `() => Class` by the name that the `type` option gives the function. */
export function unwrapType(type: unknown): unknown {
  return typeof type === 'function' && type.name === 'type' ? (type as () => unknown)() : type;
}
