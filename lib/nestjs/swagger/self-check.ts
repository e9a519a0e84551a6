import { throwSchemaError } from '../../issues/schema-errors';
import type { Class, Dictionary } from '../../values/objects';
import { sameStructure } from '../../values/structure';
import { core } from '../nest';
import {
  bodyParameter,
  componentNameOf,
  emptyApplication,
  isHidden,
  modelOf,
  PLUGIN_FACTORY,
  referenceTo,
  requiredBy,
  showAs,
  stated,
  statedProperties,
  statedProperty,
  statesShape,
  unwrapType,
} from './internals';

type Decorator = (target: object, key?: string, descriptor?: PropertyDescriptor) => unknown;
type DecoratorName =
  `Api${'Body' | 'Query' | 'Response' | 'ExtraModels' | 'Schema' | 'Property' | 'HideProperty'}`;

/** The documented exports that the check calls. Swagger's own types may not be installed. */
type Swagger = Record<DecoratorName, (options?: unknown) => Decorator> & {
  readonly SwaggerModule: { createDocument(application: object, config: object, options: object): object };
};

function routeWith(decorator: Decorator): object {
  const holder = { route(): void {} };
  decorator(holder, 'route', Object.getOwnPropertyDescriptor(holder, 'route'));
  return holder.route;
}

function modelWith(...decorators: Decorator[]): Class {
  class Probe {}
  for (const decorator of decorators) decorator(Probe.prototype, 'value');
  return Probe;
}

function componentsOf({ SwaggerModule }: Swagger, model: Class): Record<string, Dictionary> {
  const application = emptyApplication(new core.ApplicationConfig());
  const document = SwaggerModule.createDocument(application, {}, { extraModels: [model] });
  return JSON.parse(JSON.stringify(document)).components.schemas;
}

function showsValue(swagger: Swagger, model: Class): boolean {
  return 'value' in (componentsOf(swagger, model)[model.name].properties as object);
}

function withPluginMetadata(model: Class): Class {
  return Object.assign(model, {
    [PLUGIN_FACTORY]: () => ({ value: { required: true, type: () => String } }),
  });
}

/** Each uses Swagger as an application would, on classes of its own, and looks for the effect that Morph relies on. */
const PROBES: Readonly<Record<string, (swagger: Swagger) => boolean>> = {
  '@ApiBody': ({ ApiBody }) => {
    const bodyOf = (options: object): Dictionary =>
      stated('parameters', routeWith(ApiBody(options)))?.[0] ?? {};
    const body = bodyOf({ schema: { type: 'object' }, required: true });
    const expected = Object.entries(bodyParameter({ type: 'object' }, true));
    return expected.every(([key, value]) => sameStructure(body[key], value)) && !statesShape(bodyOf({}));
  },
  '@ApiQuery': ({ ApiQuery }) => {
    const query = stated('parameters', routeWith(ApiQuery({ name: 'page', type: Number })))?.[0];
    return query?.in === 'query' && query.name === 'page' && query.type === Number;
  },
  '@ApiResponse': ({ ApiResponse }) => {
    const response = stated('responses', routeWith(ApiResponse({ status: 200, type: [Number] })))?.[200];
    return response?.type === Number && response.isArray === true;
  },
  '@ApiExtraModels': ({ ApiExtraModels }) => {
    const model = modelWith();
    return stated('extraModels', routeWith(ApiExtraModels(model)))?.[0] === model;
  },
  '@ApiSchema': ({ ApiSchema }) => {
    const model = modelWith();
    ApiSchema({ name: 'Named' })(model);
    return componentNameOf(model) === 'Named';
  },
  '@ApiProperty': ({ ApiProperty }) => {
    const model = modelWith(ApiProperty({ type: () => Number, required: false }));
    const options = statedProperty(model, 'value') ?? {};
    const isListed = sameStructure(statedProperties(model), ['value']);
    return isListed && unwrapType(options.type) === Number && requiredBy(options) === false;
  },
  '@ApiHideProperty': (swagger) => {
    const model = modelWith(swagger.ApiProperty({ type: String }), swagger.ApiHideProperty());
    return isHidden(model, 'value') !== showsValue(swagger, model);
  },
  "the compiler plugin's metadata": (swagger) => showsValue(swagger, withPluginMetadata(modelWith())),
  'the making of components': (swagger) => {
    const [Inner, Outer] = [{ type: 'string' }, { oneOf: [referenceTo('Inner')] }];
    const model = withPluginMetadata(modelWith(swagger.ApiProperty({ type: String })));
    showAs(model, 'Outer', Outer, [modelOf('Inner', Inner)]);
    return sameStructure(componentsOf(swagger, model), { Inner, Outer });
  },
};

function installedSwagger(): Swagger | undefined {
  try {
    // A bundler would follow a plain `require`, and fail without Swagger or pack it for an application that has no use for it.
    return Reflect.apply(Reflect.get(module, 'require'), module, ['@nestjs/swagger']) as Swagger;
  } catch {
    return undefined;
  }
}

function misfitsOf(swagger: Swagger): string[] {
  return Object.entries(PROBES).flatMap(([subject, fits]) => {
    try {
      return fits(swagger) ? [] : [subject];
    } catch (error) {
      return [`${subject} (${String(error)})`];
    }
  });
}

const fitting = new WeakSet<Swagger>();

/** Throws if the installed Swagger would make a wrong document, which could show hidden fields. Needs no Swagger. */
export function checkSwagger(swagger: Swagger | undefined = installedSwagger()): void {
  if (swagger === undefined || fitting.has(swagger)) return;
  const misfits = misfitsOf(swagger);
  if (misfits.length > 0) {
    throwSchemaError(
      `The installed @nestjs/swagger does not work as class-morph expects, so its documents would be wrong. It differs in: ${misfits.join(', ')}. Update class-morph, or go back to a version of @nestjs/swagger that it was released with.`,
    );
  }
  fitting.add(swagger);
}
