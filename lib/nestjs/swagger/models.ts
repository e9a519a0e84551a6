import type { JsonSchema } from '../../types/contract';
import type { Class } from '../../values/objects';
import { restate, SWAGGER } from './metadata';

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
  restate(SWAGGER.schema, target, [{ type: undefined, properties: undefined, ...schema, name }]);
  restate(SWAGGER.propertyList, target.prototype, new ClosedList());
  restate(SWAGGER.extraModels, target, needs);
  return target;
}

/** A class that exists only to carry a schema, since Swagger makes components from nothing else. */
export function modelOf(name: string, schema: JsonSchema, needs: readonly Class[] = []): Class {
  class Model {}
  return showAs(Object.defineProperty(Model, 'name', { value: name }), name, schema, needs);
}
