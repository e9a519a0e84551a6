import { checkOptions, within } from '../issues/mistakes';
import { ChangeErrors } from './change-errors';
import { INTERCEPTOR_OPTIONS, MODULE_OPTIONS, optionsFor, PIPE_OPTIONS } from './expectations';
import { MorphPipe } from './input/pipe';
import { type ParameterReader, readerOf } from './input/reader';
import { type Application, common, core, type Modules } from './nest';
import type { MorphModuleOptions } from './options';
import { MorphInterceptor } from './output/interceptor';
import { Settings } from './settings';
import { dumpBeforeClassSerializer } from './startup/class-serializer';
import { handlersIn } from './startup/handlers';
import { InterceptorOrder } from './startup/interceptor-order';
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
function startUp(settings: Settings, modules: Modules): Review {
  const handlers = handlersIn(modules);
  const review = new Review(handlers, settings);
  handlers.forEach(dumpBeforeClassSerializer);
  documentRoutes(review.handlers);
  return review;
}

function globalPipe(settings: Settings, review: Review, application: Application): MorphPipe {
  const pipe = new MorphPipe(optionsFor(settings.options, PIPE_OPTIONS));
  (readerOf(pipe) as ParameterReader).foresight = {
    isCovered: (metadata) => review.isCovered(metadata),
    runsSchemas: () => application.getGlobalPipes().some(isSchemaPipe),
  };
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
    const interceptor = new MorphInterceptor(optionsFor(options, INTERCEPTOR_OPTIONS));
    const dynamicModule = {
      module: MorphModule,
      providers: [
        { provide: Review, useFactory: startUp.bind(undefined, settings), inject: [core.ModulesContainer] },
        {
          provide: core.APP_PIPE,
          useFactory: globalPipe.bind(undefined, settings),
          inject: [Review, core.ApplicationConfig],
        },
        {
          provide: ValidationPipes,
          useFactory: (review: Review, modules: Modules, application: Application) =>
            new ValidationPipes(review, modules, application),
          inject: [Review, core.ModulesContainer, core.ApplicationConfig],
        },
        { provide: core.APP_INTERCEPTOR, useValue: new ChangeErrors(settings) },
        { provide: core.APP_INTERCEPTOR, useValue: interceptor },
        {
          provide: InterceptorOrder,
          useFactory: (application: Application) => new InterceptorOrder(application, interceptor),
          inject: [core.ApplicationConfig],
        },
      ],
    };
    return dynamicModule;
  }
}
