import type { HandlerContext, NextHandler } from '../host-types';
import type { Application } from '../nest';
import { hideNewInstances } from '../output/hiding';
import { type Responses, writingEach } from '../output/operators';
import { settingsOf, writesResponses } from '../output/scope';
import { serializerOf } from '../output/serializer';

/** An interceptor may add an instance that it has loaded itself, and the next one may copy it. */
export const BETWEEN = {
  intercept(context: HandlerContext, next: NextHandler<Responses>): Responses {
    const settings = settingsOf(context);
    // @Serialize may name groups and properties that the class of an instance hides.
    if (!settings || !writesResponses(context) || serializerOf(context.getClass(), context.getHandler()))
      return next.handle();
    return next.handle().pipe(writingEach((response) => hideNewInstances(response, settings)));
  },
};

/** For the global interceptors that a response passes before it comes to `own`. Nest asks for the list at each handler. */
export function hideBetweenGlobals(own: object, application: Application): void {
  const globals = application.getGlobalInterceptors.bind(application);
  application.getGlobalInterceptors = () => {
    const all = globals();
    const start = all.indexOf(own as (typeof all)[number]) + 1;
    const end = application.getGlobalRequestInterceptors().length > 0 ? all.length : all.length - 1;
    return all.flatMap((interceptor, index) =>
      start > 0 && index >= start && index < end ? [interceptor, BETWEEN] : [interceptor],
    );
  };
}
