import type { Dictionary } from '../../values/objects';
import { optionsFor, INTERCEPTOR_OPTIONS } from '../option-tables';
import type { HandlerContext, NextHandler } from '../host-types';
import { InputErrors } from '../input-errors';
import { changePackets } from '../internals/socket-io';
import type { Application, core } from '../nest';
import { hide } from '../output/hiding';
import { MorphInterceptor } from '../output/interceptor';
import { hideInAdapter } from '../output/http-adapter';
import type { Responses } from '../output/operators';
import type { Settings } from '../settings';
import { hasClassSerializer, interceptorsInside, refuseInnerClassSerializer } from './class-serializer';
import { hideBetweenGlobals } from './between-interceptors';
import { type Host, hostOf, type Interceptor, noteGlobalSeen, setHost } from './edges';
import type { Review } from './review';
import { Warnings } from './warnings';

const NO_INHERITED_CONFIG =
  'A microservice was connected without inheritAppConfig, so no global pipe checks its payloads, and its replies are not dumped. Their hidden fields are still left out. Call app.connectMicroservice(options, { inheritAppConfig: true }).';

/** The global interceptor of `MorphModule`, and what it knows of the application around it. */
export class ApplicationInterceptor implements Host, Interceptor {
  isCrowded = true;
  hasClassSerializer = false;
  private readonly errors: InputErrors;
  private readonly dumps: MorphInterceptor;
  private readonly warnings = new Warnings();

  constructor(
    readonly settings: Settings,
    private readonly review: Review,
    private readonly application: Application,
    private readonly adapterHost: core.HttpAdapterHost,
  ) {
    this.errors = new InputErrors(settings, application);
    this.dumps = new MorphInterceptor(optionsFor(settings.options, INTERCEPTOR_OPTIONS));
    for (const { handler } of review.handlers) setHost(handler.owner, this);
    hideBetweenGlobals(this, application);
    changePackets(application, (packet) => hide(packet, settings));
  }

  get intercept(): Interceptor['intercept'] {
    noteGlobalSeen();
    return this.serve;
  }

  private serve(context: HandlerContext, next: NextHandler<Responses>): Responses {
    setHost(context, this);
    return this.errors.intercept(context, { handle: () => this.dumps.intercept(context, next) });
  }

  standingInFor(context: HandlerContext): readonly Interceptor[] {
    if (context.getType() === 'ws') return [this];
    // Its clients may rely on the replies as they are, so they keep their shape.
    this.noteMissingGlobals();
    return [this.errors];
  }

  noteMissingGlobals(): void {
    this.warnings.warn(NO_INHERITED_CONFIG);
  }

  /** By now `useGlobalInterceptors` has had its turn. */
  async onModuleInit(): Promise<void> {
    const inside = interceptorsInside(this, this.application);
    refuseInnerClassSerializer(inside, this.review);
    [this.isCrowded, this.hasClassSerializer] = [inside.length > 0, hasClassSerializer(inside)];
    const server = this.adapterHost.httpAdapter?.getInstance<Dictionary | undefined>();
    if (server) hideInAdapter(server, this.settings);
    await this.warnings.review(this.review.handlers);
  }

  onApplicationShutdown(): void {
    this.warnings.stop();
    for (const { handler } of this.review.handlers)
      if (hostOf(handler.owner) === this) setHost(handler.owner, undefined);
  }
}
