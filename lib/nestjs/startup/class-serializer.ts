import { map, type Observable } from 'rxjs';
import type { HandlerContext, NextHandler } from '../host-types';
import { common, NEST } from '../nest';
import { writeInstances } from '../output/response';
import { settingsOf } from '../output/scope';
import { serializerOf } from '../output/serializer';
import type { Handler } from './handlers';

const DUMP_FIRST = {
  intercept(context: HandlerContext, next: NextHandler<Observable<unknown>>): Observable<unknown> {
    const settings = settingsOf(context);
    // @Serialize hides the same fields wherever it stands, and reads by property name.
    if (!settings || serializerOf(context.getClass(), context.getHandler())) return next.handle();
    return next.handle().pipe(map((response) => writeInstances(response, settings)));
  },
};

function isClassSerializer(given: unknown): boolean {
  const { ClassSerializerInterceptor } = common;
  return (
    given === ClassSerializerInterceptor ||
    (typeof given === 'function' ? given.prototype : given) instanceof ClassSerializerInterceptor
  );
}

/**
 * A `ClassSerializerInterceptor` on a controller or a method would flatten instances, `writeOnly` fields and all.
 * Other classes may still need it, and an async handler's type is erased. So it stays, and gets instances dumped.
 */
export function dumpBeforeClassSerializer({ owner, method }: Handler): void {
  for (const holder of [owner, method]) {
    const interceptors = (Reflect.getMetadata(NEST.interceptors, holder) ?? []) as unknown[];
    // A response passes the later ones first.
    const position = interceptors.findLastIndex(isClassSerializer) + 1;
    if (position > 0 && interceptors[position] !== DUMP_FIRST)
      Reflect.defineMetadata(NEST.interceptors, interceptors.toSpliced(position, 0, DUMP_FIRST), holder);
  }
}
