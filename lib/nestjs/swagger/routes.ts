import { toOpenApi31 } from '../../output/json-schema/openapi-31';
import type { Plan } from '../../plan/model';
import { isDeclared } from '../../schema/declarations';
import { type Class, type Dictionary, isPlainObject } from '../../values/objects';
import { isOwnClass } from '../input/handling';
import { type Direction, planOf } from '../plans';
import { isRoute } from '../startup/handlers';
import type { Payload, Reviewed } from '../startup/review';
import { Catalog, type PlanFor } from './catalog';
import {
  componentNameOf,
  pluginResponses,
  referenceTo,
  type Responses,
  restate,
  stated,
  statedOnController,
  unwrapType,
} from './internals';
import { isBodyKey, keyedBodyOf } from './keyed-body';
import { repeatOnPluginMetadata } from './late-metadata';
import { mergeParameters, parametersOf } from './parameters';
import { mergeResponses, responseOf } from './responses';
import { checkSwagger } from './self-check';

export type OpenApiVersion = '3.0' | '3.1';

function refersTo(options: unknown, target: Class): boolean {
  if (!isPlainObject(options) && !Array.isArray(options)) return false;
  const { $ref } = referenceTo(componentNameOf(target));
  return Object.entries(options).some(
    ([key, value]) =>
      value === $ref || (!/^(?:examples?|standardSchema)$/.test(key) && refersTo(value, target)),
  );
}

/** The Swagger metadata of one route. */
class RouteDocument {
  private readonly parameters: Dictionary[];
  private readonly responses: Responses;
  private readonly response: Payload | undefined;

  constructor(
    private readonly route: Reviewed,
    private readonly catalog: Catalog,
  ) {
    const { owner, name, method, parameters } = route.handler;
    this.parameters = stated('parameters', method) ?? [];
    this.response = responseOf(route);
    const plugin = pluginResponses(owner, name);
    // Swagger adds nothing of the plugin's to a route that has a response.
    this.responses = { ...(this.response && plugin.thrown), ...stated('responses', method) };
    if (!this.response) catalog.addType(plugin.type, this.planFor('output'));
    for (const payload of [...route.inputs, this.response]) if (payload?.plan) catalog.add(payload.plan);
    const shared = statedOnController('responses', owner) ?? {};
    for (const { type } of [...Object.values(this.responses), ...Object.values(shared)])
      catalog.addType(type, this.planFor('output'));
    const left = parameters.filter(
      ({ metadata }) => !route.inputs.some((input) => input.metadata === metadata),
    );
    for (const type of [
      ...this.parameters.map(({ type }) => type),
      ...left.map(({ metadata }) => metadata.metatype),
    ])
      catalog.addType(type, this.planFor('input'));
  }

  /** An extra model takes its direction from the schema that refers to it. Returns those that none refers to. */
  addExtraModels(): Class[] {
    const { owner, method } = this.route.handler;
    const shared = statedOnController('extraModels', owner) ?? [];
    const uses = { output: Object.values(this.responses), input: this.parameters };
    return [...shared, ...this.extraModels(method)].filter((extra) => {
      const direction = (['output', 'input'] as const).find((side) => refersTo(uses[side], extra));
      if (direction) this.catalog.addType(extra, this.planFor(direction));
      return !direction;
    });
  }

  addResponses(types: readonly Class[]): void {
    this.catalog.addType(types, this.planFor('output'));
  }

  write(): void {
    const { catalog, response, route } = this;
    const { method } = route.handler;
    const known = [
      ...route.inputs.flatMap((input) => parametersOf(input, route.handler, catalog)),
      ...keyedBodyOf(route, catalog),
    ];
    const parameters = mergeParameters(
      known,
      this.parameters.map((parameter) => this.retyped(parameter, 'input')),
    );
    if (parameters.length > 0) restate('parameters', method, parameters);
    const needed = route.inputs.flatMap(({ plan }) => (plan ? catalog.modelsBelow(plan) : []));
    const keyed = route.inputs.filter(isBodyKey).flatMap(({ plan }) => (plan ? [catalog.typeOf(plan)] : []));
    restate('extraModels', method, [...this.extraModels(method), ...needed, ...keyed]);
    let responses = Object.fromEntries(
      Object.entries(this.responses).map(([status, stated]) => [status, this.retyped(stated, 'output')]),
    );
    if (response?.plan)
      responses = mergeResponses(responses, method, {
        type: catalog.typeOf(response.plan),
        isArray: response.many,
      });
    if (Object.keys(responses).length > 0) restate('responses', method, responses);
  }

  private extraModels(method: object): Class[] {
    return stated('extraModels', method) ?? [];
  }

  /** A class that the route casts or serializes is shown with the route's own options. */
  private planFor(direction: Direction): PlanFor {
    const payloads = direction === 'input' ? this.route.inputs : [this.response];
    return (target): Plan =>
      payloads.find((payload) => payload?.element === target)?.plan ??
      planOf(target, direction, this.route.outputSettings);
  }

  /** Points the `type` of a decorator's options at the view of its class that fits the direction. */
  private retyped(options: Dictionary, direction: Direction): Dictionary {
    const given = unwrapType(options.type);
    const type: unknown = Array.isArray(given) ? given[0] : given;
    if (!isOwnClass(type) || !isDeclared(type)) return options;
    const isArray = options.isArray || Array.isArray(given);
    return { ...options, type: this.catalog.typeOf(this.planFor(direction)(type)), isArray };
  }
}

function writeMetadata(reviewed: readonly Reviewed[], openapi: OpenApiVersion): void {
  const catalog = new Catalog(openapi === '3.1' ? toOpenApi31 : (schema) => schema);
  const routes = reviewed.map((route) => new RouteDocument(route, catalog));
  const unplaced = routes.map((route) => route.addExtraModels());
  const shown = catalog.classes();
  routes.forEach((route, index) => route.addResponses(unplaced[index].filter((extra) => !shown.has(extra))));
  catalog.close();
  for (const route of routes) route.write();
}

/**
 * Writes the metadata from which Swagger, if the application uses it, makes its document. Swagger turns 3.0 into 3.1
 * by itself from 12.1.1. Before that it tells nobody the document's version, so `openapi` must.
 */
export function documentRoutes(handlers: readonly Reviewed[], openapi: OpenApiVersion = '3.0'): void {
  checkSwagger();
  const routes = handlers.filter(({ handler }) => isRoute(handler));
  const document = (): void => writeMetadata(routes, openapi);
  document();
  repeatOnPluginMetadata(
    routes.map(({ handler }) => handler.owner),
    document,
  );
}
