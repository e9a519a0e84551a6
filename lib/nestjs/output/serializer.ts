import { map, type Observable } from 'rxjs';
import type { CallOptions } from '../../morph/call-options';
import type { Plan } from '../../plan/model';
import { isObject, isSet } from '../../values/objects';
import { isBytesOrStream } from '../bytes';
import type { HandlerContext, NextHandler } from '../host-types';
import type { Target } from '../input/target';
import { NEST } from '../nest';
import { planOf } from '../plans';
import { Settings } from '../settings';
import { refuseEnvelope } from './envelopes';
import { settingsOf, writesResponses } from './scope';

const BUILT_IN = new Settings();

/** The interceptor of one `@Serialize`. It needs no other, so a forgotten module leaks nothing. */
export class Serializer {
  constructor(
    readonly target: Target,
    readonly options: CallOptions,
  ) {}

  intercept(context: HandlerContext, next: NextHandler<Observable<unknown>>): Observable<unknown> {
    const handler = context.getHandler();
    if (!writesResponses(context) || serializerOf(context.getClass(), handler) !== this) return next.handle();
    const settings = settingsOf(context) ?? BUILT_IN;
    // Before the handler runs, so that a mistake shows whatever it returns.
    const plan = planOf(this.target.element, 'output', settings, this.options);
    const sendsEvents = Reflect.hasMetadata(NEST.serverSentEvents, handler);
    const write = (response: unknown): unknown =>
      sendsEvents && isObject(response) && 'data' in response
        ? { ...response, data: this.write(response.data, plan, settings) }
        : this.write(response, plan, settings);
    return next.handle().pipe(map(write));
  }

  private write(value: unknown, plan: Plan, settings: Settings): unknown {
    if (!isObject(value) || isBytesOrStream(value)) return value;
    if (Array.isArray(value) || isSet(value))
      return Array.from(value as Iterable<unknown>, (item) => this.write(item, plan, settings));
    refuseEnvelope(value, plan);
    return settings.morph.dump(value, { ...this.options, schema: this.target.element } as never);
  }
}

export function interceptorsOf(controller: object, handler: object): unknown[] {
  return [controller, handler].flatMap(
    (holder) => (Reflect.getMetadata(NEST.interceptors, holder) as unknown[] | undefined) ?? [],
  );
}

/** A method's `@Serialize` replaces its controller's. */
export function serializerOf(controller: object, handler: object): Serializer | undefined {
  return interceptorsOf(controller, handler).findLast((interceptor) => interceptor instanceof Serializer);
}
