import { isAboutChanges } from '../changeset/review-changes';
import { MorphError } from '../issues/errors';
import { type Class, classOf, type Dictionary, isObject } from '../values/objects';
import type { HandlerContext, NextHandler } from './host-types';
import { enhancersOf, NEST } from './internals/metadata';
import { type Application, type common, optionalPackage } from './nest';
import { catchError, type Responses } from './output/operators';
import { isBadInputError, refuse } from './bad-input';
import type { Settings } from './settings';

/** The package and the class of each transport's own exception. */
const EXCEPTIONS: Readonly<Record<string, readonly [string, string]>> = {
  ws: ['@nestjs/websockets', 'WsException'],
  rpc: ['@nestjs/microservices', 'RpcException'],
};

/** Whether the filter names a class of this exception, and so is there to turn it into the transport's. */
function waitsFor(filter: unknown, error: object): boolean {
  const target = typeof filter === 'function' ? filter : isObject(filter) && classOf(filter);
  return (
    !!target &&
    enhancersOf(NEST.caughtByFilter, target).some(
      (caught) => caught !== Error && error instanceof (caught as Class),
    )
  );
}

export function isRefusedChange(error: unknown): error is MorphError {
  return error instanceof MorphError && isAboutChanges(error);
}

/**
 * Answers a failed update or changeset as the pipe answers bad input, and gives both the error of their transport.
 * It is an interceptor and not a filter, so that the application's own filters see the same exception for both.
 */
export class InputErrors {
  constructor(
    private readonly settings: Settings,
    private readonly application: Application,
  ) {}

  intercept(context: HandlerContext, next: NextHandler<Responses>): Responses {
    return next.handle().pipe(
      catchError((error: unknown) => {
        const fail = async (refusal: unknown): Promise<never> => {
          throw isBadInputError(refusal) ? await this.forTransport(refusal, context) : refusal;
        };
        if (isRefusedChange(error)) return refuse(error.issues, 'body', this.settings).catch(fail);
        if (isBadInputError(error)) return fail(error);
        throw error;
      }),
    );
  }

  private async forTransport(refusal: common.HttpException, context: HandlerContext): Promise<unknown> {
    const type = context.getType();
    if (!Object.hasOwn(EXCEPTIONS, type)) return type === 'graphql' ? withExtensions(refusal) : refusal;
    const filters = enhancersOf(NEST.filters, context.getClass(), context.getHandler());
    const globals = type === 'rpc' ? this.application.getGlobalFilters() : [];
    if ([...filters, ...globals].some((filter) => waitsFor(filter, refusal))) return refusal;
    const [name, exported] = EXCEPTIONS[type];
    const Exception = (await optionalPackage(name))?.[exported] as (new (body: object) => Error) | undefined;
    const body = refusal.getResponse() as Dictionary;
    return Exception ? new Exception(type === 'ws' ? { status: 'error', ...body } : body) : refusal;
  }
}

/** GraphQL copies an error's `extensions` into the response. */
export function withExtensions(refusal: common.HttpException): common.HttpException {
  return Object.assign(refusal, { extensions: { issues: (refusal.getResponse() as Dictionary).issues } });
}
