import { checkOptions } from '../issues/option-checks';
import { within } from '../issues/schema-errors';
import { MODULE_OPTIONS, optionsFor, PIPE_OPTIONS } from './option-tables';
import { shareDerivedClasses } from './graphql/derived-classes';
import { Schemas } from './graphql/schemas';
import { MorphPipe } from './input/pipe';
import { type ParameterReader, readerOf } from './input/reader';
import { checkNestFits } from './internals/self-check';
import { type Application, common, core, type Modules } from './nest';
import type { MorphModuleOptions } from './options';
import { Settings } from './settings';
import { ApplicationInterceptor } from './startup/application';
import { dumpBeforeClassSerializer } from './startup/class-serializer';
import { addEdges } from './startup/edges';
import { addGatewayPipes } from './startup/gateways';
import { handlersIn, transportOf } from './startup/handlers';
import { Review } from './startup/review';
import { ValidationPipes } from './startup/validation-pipes';
import { documentRoutes } from './swagger/routes';

function isSchemaPipe(pipe: object): boolean {
  // Nest 11 has no such class.
  return (
    common.StandardSchemaValidationPipe !== undefined && pipe instanceof common.StandardSchemaValidationPipe
  );
}

/** A provider's factory and not a lifecycle hook, because Swagger's document is usually made before those run. */
function startUp(settings: Settings, modules: Modules, application: Application): Review {
  checkNestFits(application);
  const handlers = handlersIn(modules);
  if (handlers.some((handler) => transportOf(handler) === 'graphql')) shareDerivedClasses();
  const review = new Review(handlers, settings);
  handlers.forEach(dumpBeforeClassSerializer);
  handlers.forEach(addEdges);
  documentRoutes(review.handlers, settings.options.openapi);
  return review;
}

function globalPipe(settings: Settings, review: Review, application: Application): MorphPipe {
  const pipe = new MorphPipe(optionsFor(settings.options, PIPE_OPTIONS));
  (readerOf(pipe) as ParameterReader).laterPipes = {
    isCovered: (metadata) => review.isCovered(metadata),
    runsSchemas: () => application.getGlobalPipes().some(isSchemaPipe),
  };
  addGatewayPipes(review.handlers, pipe, settings.options.fallback !== undefined);
  return pipe;
}

/** Sets up Morph for a whole Nest application. */
export class MorphModule {
  /**
   * Installs `MorphPipe` and `MorphInterceptor`, answers a failed update or changeset with a 400, describes the
   * classes to Swagger, and refuses to start if a handler would get its input unchecked.
   * @example \@Module({ imports: [MorphModule.forRoot()] })
   */
  static forRoot(options: MorphModuleOptions = {}): { module: typeof MorphModule } {
    within('MorphModule.forRoot', () => checkOptions(options, MODULE_OPTIONS));
    const settings = new Settings(options);
    const dynamicModule = {
      module: MorphModule,
      // Nest starts global modules first, and GraphQL's schema must not be built before this one has started.
      global: true,
      providers: [
        {
          provide: Review,
          useFactory: startUp.bind(undefined, settings),
          inject: [core.ModulesContainer, core.ApplicationConfig],
        },
        {
          provide: core.APP_PIPE,
          useFactory: globalPipe.bind(undefined, settings),
          inject: [Review, core.ApplicationConfig],
        },
        {
          provide: ValidationPipes,
          useFactory: (...parts: ConstructorParameters<typeof ValidationPipes>) =>
            new ValidationPipes(...parts),
          inject: [Review, core.ModulesContainer, core.ApplicationConfig, core.ModuleRef],
        },
        {
          provide: core.APP_INTERCEPTOR,
          useFactory: (review: Review, application: Application, adapterHost: core.HttpAdapterHost) =>
            new ApplicationInterceptor(settings, review, application, adapterHost),
          inject: [Review, core.ApplicationConfig, core.HttpAdapterHost],
        },
        {
          provide: Schemas,
          useFactory: (review: Review, modules: Modules) => new Schemas(settings, review, modules),
          inject: [Review, core.ModulesContainer],
        },
      ],
    };
    return dynamicModule;
  }
}
