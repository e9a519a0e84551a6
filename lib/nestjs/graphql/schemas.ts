import { type Dictionary, isObject, tagOf } from '../../values/objects';
import { type GraphqlClass, graphqlClasses, graphqlModulesIn } from '../internals/graphql';
import { refuseMisfit } from '../internals/self-check';
import type { Modules } from '../nest';
import { trackRequests } from '../request-context';
import type { Settings } from '../settings';
import { transportOf } from '../startup/handlers';
import type { Review } from '../startup/review';
import { readingArguments } from './arguments';
import { hidingField, hidingInErrors, hidingInScalar } from './hidden-fields';
import { type GraphqlSchema, isCustomScalar, type Resolver } from './schema-types';

type Transform = (schema: GraphqlSchema) => unknown;

/** What GraphQL does for a field that has no resolver. */
const readField: Resolver = (source, values, context, info) => {
  const held =
    isObject(source) || typeof source === 'function' ? (source as Dictionary)[info.fieldName] : undefined;
  return typeof held === 'function' ? (held.call(source, values, context, info) as unknown) : held;
};

/** Has each GraphQL schema of the application hide fields and mark arguments, through its `transformSchema` option. */
export class Schemas {
  private readonly unbuilt = new Set<object>();

  constructor(
    private readonly settings: Settings,
    private readonly review: Review,
    private readonly modules: Modules,
  ) {}

  onModuleInit(): void {
    // A federation gateway has no resolver, and no schema of its own.
    const hasResolvers = this.review.handlers.some(({ handler }) => transportOf(handler) === 'graphql');
    for (const module of graphqlModulesIn(this.modules)) {
      const { options } = module;
      if (!hasResolvers && !options.resolvers && !options.schema) continue;
      trackRequests();
      this.unbuilt.add(module);
      const transformSchema: Transform = (schema) => {
        this.unbuilt.delete(module);
        this.wrapResolvers(schema, (options.fieldResolver as Resolver | undefined) ?? readField);
        return options.transformSchema ? (options.transformSchema as Transform)(schema) : schema;
      };
      module.options = { ...options, transformSchema };
    }
  }

  onApplicationBootstrap(): void {
    if (this.unbuilt.size > 0) refuseMisfit("GraphQL's schema");
  }

  private wrapResolvers(schema: GraphqlSchema, otherwise: Resolver): void {
    const classes = graphqlClasses();
    const [objects, inputs] = [[...classes.objects, ...classes.interfaces], classes.inputs].map(
      (list: GraphqlClass[]) => new Map(list.map(({ name, target }) => [name, target])),
    );
    for (const [name, type] of Object.entries(schema.getTypeMap())) {
      if (name.startsWith('__') || tagOf(type) !== 'GraphQLObjectType') continue;
      const owners = [type, ...(type.getInterfaces?.() ?? [])].flatMap(
        (each) => objects.get(each.name as string) ?? [],
      );
      for (const field of Object.values(type.getFields?.() ?? {})) {
        let resolve = field.resolve ? hidingInErrors(field.resolve, this.settings) : otherwise;
        if (field.args.length > 0) resolve = readingArguments(resolve, field, inputs, this.settings);
        if (field.args.length > 0 && field.subscribe)
          field.subscribe = readingArguments(field.subscribe, field, inputs, this.settings);
        if (isCustomScalar(field.type)) resolve = hidingInScalar(resolve, this.settings);
        field.resolve = hidingField(resolve, field, owners, this.settings);
      }
    }
  }
}
