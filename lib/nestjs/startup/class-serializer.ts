import { throwSchemaError } from '../../issues/schema-errors';
import type { HandlerContext, NextHandler } from '../host-types';
import { type Application, common, NEST } from '../nest';
import { type Responses, writingEach } from '../output/operators';
import { writeInstances } from '../output/response';
import { settingsOf, writesResponses } from '../output/scope';
import { serializerOf } from '../output/serializer';
import { type Handler, returnedClassOf } from './handlers';
import type { Review } from './review';

// `ClassSerializerInterceptor` flattens instances, after which no name or format of Morph's could apply. Other
// classes may still need it, so it stays, and gets the instances dumped.

export const DUMP_FIRST = {
  intercept(context: HandlerContext, next: NextHandler<Responses>): Responses {
    const settings = settingsOf(context);
    // @Serialize hides the same fields wherever it stands, and reads by property name.
    if (!settings || !writesResponses(context) || serializerOf(context.getClass(), context.getHandler()))
      return next.handle();
    return next.handle().pipe(writingEach((response) => writeInstances(response, settings)));
  },
};

function isClassSerializer(given: unknown): boolean {
  const { ClassSerializerInterceptor } = common;
  return (
    given === ClassSerializerInterceptor ||
    (typeof given === 'function' ? given.prototype : given) instanceof ClassSerializerInterceptor
  );
}

/** For one on a controller or a method. */
export function dumpBeforeClassSerializer({ owner, method }: Handler): void {
  for (const holder of [owner, method]) {
    const interceptors = (Reflect.getMetadata(NEST.interceptors, holder) ?? []) as unknown[];
    // A response passes the later ones first.
    const position = interceptors.findLastIndex(isClassSerializer) + 1;
    if (position > 0 && interceptors[position] !== DUMP_FIRST)
      Reflect.defineMetadata(NEST.interceptors, interceptors.toSpliced(position, 0, DUMP_FIRST), holder);
  }
}

/** The global interceptors that a response passes before it comes to `own`: an instance, or else its class. */
export function interceptorsInside(own: object, application: Application): unknown[] {
  const globals: unknown[] = application.getGlobalInterceptors();
  const scoped = application.getGlobalRequestInterceptors().map(({ metatype }) => metatype);
  return [...globals.slice(globals.indexOf(own) + 1), ...scoped];
}

export function hasClassSerializer(interceptors: readonly unknown[]): boolean {
  return interceptors.some(isClassSerializer);
}

/** An application that is seen to use Morph classes is asked to put a global one in its proper place. */
export function refuseInnerClassSerializer(inside: readonly unknown[], { handlers }: Review): void {
  const usesMorph = handlers.some(
    ({ handler, inputs, output }) => output ?? returnedClassOf(handler) ?? inputs.some(({ plan }) => plan),
  );
  if (usesMorph && inside.some((interceptor) => interceptor instanceof common.ClassSerializerInterceptor)) {
    throwSchemaError(
      'ClassSerializerInterceptor would get instances before MorphInterceptor does. Provide it as an APP_INTERCEPTOR of the root module, together with all other global interceptors and in their present order: one that is left behind would run before it, and could copy a property that @Exclude is to hide.',
    );
  }
}
