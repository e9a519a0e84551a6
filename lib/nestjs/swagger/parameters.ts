import type { ObjectSchema } from '../../output/json-schema/layout';
import { type Plan, stepsOfFamily } from '../../plan/model';
import { EMAIL_PATTERN } from '../../rules/class-validator/keywords';
import type { JsonSchema } from '../../types/contract';
import type { Dictionary } from '../../values/objects';
import { renamedFields } from '../input/path-names';
import { NEST } from '../nest';
import type { Handler } from '../startup/handlers';
import type { Input } from '../startup/review';
import { pick } from './api-property';
import type { Catalog } from './catalog';
import { statedFiles } from './files';
import { statesShape } from './internals';

const PLACES = { body: 'body', query: 'query', param: 'path', custom: undefined } as const;

interface Key {
  readonly schema: JsonSchema;
  readonly required: boolean;
}

/** A list of parameters cannot express variants, so it has the keys of all, required only where all agree. */
function keysOf(plan: Plan, catalog: Catalog): Map<string, Key> {
  if (!plan.choice) {
    const { properties, required = [] } = catalog.schemaOf(plan) as ObjectSchema;
    // A URL carries no upload.
    const files = [...statedFiles(plan.schema.target)]
      .filter(([property]) => !plan.schema.fields.some((field) => field.property === property))
      .map(([property, { name }]) => name ?? property);
    return new Map(
      Object.entries(properties)
        .filter(([name]) => !files.includes(name))
        .map(([name, schema]) => [name, { schema, required: required.includes(name) }]),
    );
  }
  const variants = [...new Set(plan.choice.plans.values())].map((variant) => keysOf(variant, catalog));
  const tag = plan.choice.untagged ? undefined : plan.choice.step.names[0][0];
  const names = new Set(variants.flatMap((keys) => [...keys.keys()]));
  return new Map(
    [...names].map((name) => {
      const found = variants.map((keys) => keys.get(name));
      const forms = [
        ...new Map(found.flatMap((key) => (key ? [[JSON.stringify(key.schema), key.schema]] : []))).values(),
      ];
      const required = name === tag || found.every((key) => key?.required);
      return [name, { schema: forms.length > 1 ? { anyOf: forms } : forms[0], required }];
    }),
  );
}

/** `filter[status]=open` */
const BRACKETED = { style: 'deepObject', explode: true };

function spread(plan: Plan, place: string, catalog: Catalog): Dictionary[] {
  const relations = stepsOfFamily(plan).filter(({ value }) => value?.kind === 'object');
  return [...keysOf(plan, catalog)].map(([name, { schema, required }]) => ({
    name,
    in: place,
    required: required || place === 'path',
    ...pick(schema, ['description', 'deprecated']),
    ...((schema.type === 'object' || relations.some(({ names }) => names[0][0] === name)) && BRACKETED),
    // Nothing that Morph writes is judged by a parameter, so it can name the usual form of an address.
    schema: catalog.inVersion(schema.pattern === EMAIL_PATTERN ? { format: 'email', ...schema } : schema),
  }));
}

/** The parameters of a path go by the names that the route gives them. */
function namedByRoute(parameters: Dictionary[], plan: Plan, { owner, method }: Handler): Dictionary[] {
  const paths = [owner, method]
    .flatMap((holder): unknown => Reflect.getMetadata(NEST.path, holder))
    .join('/');
  const inRoute = new Set<string>(paths.match(/(?<=[:*])\w+/g));
  const properties = new Map(
    renamedFields(plan).filter(([name, property]) => !inRoute.has(name) && inRoute.has(property)),
  );
  return parameters.map((parameter) => ({
    ...parameter,
    name: properties.get(parameter.name as string) ?? parameter.name,
  }));
}

/** What `@ApiBody`, `@ApiQuery` and `@ApiParam` would have to say about one input. */
export function parametersOf(
  { metadata, element, many, plan }: Input,
  handler: Handler,
  catalog: Catalog,
): Dictionary[] {
  const { type: kind, data: name } = metadata;
  const place = PLACES[kind] as string;
  // The keys of a body are shown together, and Swagger knows a lone primitive by the parameter's type.
  if (kind === 'body' ? name : !plan && (!name || (!many && element === metadata.metatype))) return [];
  if (kind !== 'body' && !name) {
    const parameters = many ? [] : spread(plan as Plan, place, catalog);
    return kind === 'param' && plan ? namedByRoute(parameters, plan, handler) : parameters;
  }
  const type = plan ? catalog.typeOf(plan) : element;
  const style = plan && kind === 'query' && BRACKETED;
  return [{ ...(name && { name }), in: place, required: kind !== 'query', type, isArray: many, ...style }];
}

/** What the user's decorators say wins, and Morph fills in the rest. */
export function mergeParameters(known: readonly Dictionary[], stated: readonly Dictionary[]): Dictionary[] {
  const isSame = (left: Dictionary, right: Dictionary): boolean =>
    left.in === right.in && (left.in === 'body' || left.name === right.name);
  const merged = known.map((parameter) => {
    const own = stated.find((other) => isSame(parameter, other));
    if (!own || statesShape(own)) return own ?? parameter;
    return { ...parameter, ...own, ...pick(parameter, ['type', 'isArray']) };
  });
  return [...merged, ...stated.filter((own) => !known.some((parameter) => isSame(parameter, own)))];
}
