import type { CallOptions } from '../../morph/call-options';
import type { Plan } from '../../plan/model';
import { definedIn, isMap, isObject, isPlainObject, isSet, isThenable } from '../../values/objects';
import { isBytes } from '../bytes';
import { keepResultPlan } from '../graphql/result-plans';
import { isCustomScalar } from '../graphql/schema-types';
import type { HandlerContext, NextHandler } from '../host-types';
import type { Target } from '../input/target';
import { enhancersOf } from '../internals/metadata';
import { NEST } from '../nest';
import { planOf } from '../plans';
import { Settings } from '../settings';
import { eventWith, hasFieldsOf, isGatewayEvent, refuseEnvelope } from './envelopes';
import { isAsyncIterable, isLazy, iterateThrough, writingLazily } from './lazy-values';
import { type Responses, writingEach } from './operators';
import { Dumps } from './response';
import { enterScope, infoOf, settingsOf } from './scope';

const BUILT_IN = new Settings();

/** An ORM's collection is one too, unless it is the very thing that the class describes. */
function isList(value: object, plan: Plan): boolean {
  if (Array.isArray(value) || isSet(value)) return true;
  return Symbol.iterator in value && !isMap(value) && !hasFieldsOf(value, plan);
}

/** The interceptor of one `@Serialize`. It needs no other, so a forgotten module leaks nothing. */
export class Serializer {
  private groups: Settings | undefined;

  constructor(
    readonly target: Target,
    readonly options: CallOptions,
  ) {}

  intercept(context: HandlerContext, next: NextHandler<Responses>): Responses {
    const handler = context.getHandler();
    if (serializerOf(context.getClass(), handler) !== this) return next.handle();
    const info = infoOf(context);
    const settings = info
      ? enterScope(context, (this.groups ??= new Settings(definedIn({ groups: this.options.groups }))))
      : (settingsOf(context) ?? BUILT_IN);
    // Before the handler runs, so that a mistake shows whatever it returns.
    const plan = planOf(this.target.element, 'output', settings, this.options);
    // GraphQL picks the fields itself, unless it sends the value whole.
    if (info && !isCustomScalar(info.returnType)) {
      keepResultPlan(info.path, plan);
      return next.handle();
    }
    const sendsEvents = Reflect.hasMetadata(NEST.serverSentEvents, handler);
    const redirects = Reflect.hasMetadata(NEST.redirect, handler);
    const isGateway = context.getType() === 'ws';
    const write = (response: unknown): unknown => {
      // Nest takes these two from the answer of a `@Redirect` handler, and sends nothing else of it.
      if (redirects && isPlainObject(response)) return { url: response.url, statusCode: response.statusCode };
      const dumps = new Dumps(settings);
      const dump = (value: unknown): unknown => this.write(value, plan, dumps, write);
      const hasData = isObject(response) && 'data' in response;
      const isEvent = hasData && (sendsEvents || (isGateway && isGatewayEvent(response, plan)));
      return dumps.complete(isEvent ? eventWith(response, dump(response.data)) : dump(response));
    };
    return next.handle().pipe(writingEach(write));
  }

  private write(value: unknown, plan: Plan, dumps: Dumps, writeLater: (item: unknown) => unknown): unknown {
    if (!isObject(value)) return value;
    if (isLazy(value)) return writingLazily(value, writeLater);
    if (isBytes(value) || (isThenable(value) && Symbol.asyncIterator in value)) return value;
    if (isList(value, plan))
      return Array.from(value as unknown as Iterable<unknown>, (item) =>
        this.write(item, plan, dumps, writeLater),
      );
    // Its properties are not of the class, so only its items go on.
    if (isAsyncIterable(value) && !hasFieldsOf(value, plan)) return iterateThrough({}, value, writeLater);
    refuseEnvelope(value, plan);
    return dumps.of(value, { ...this.options, schema: this.target.element });
  }
}

export function interceptorsOf(controller: object, handler: object): unknown[] {
  return enhancersOf(NEST.interceptors, controller, handler);
}

/** A method's `@Serialize` replaces its controller's. */
export function serializerOf(controller: object, handler: object): Serializer | undefined {
  return interceptorsOf(controller, handler).findLast((interceptor) => interceptor instanceof Serializer);
}
