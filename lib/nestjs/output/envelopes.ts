import { throwSchemaError } from '../../issues/schema-errors';
import { type Plan, stepsOfFamily } from '../../plan/model';
import { type Dictionary, isObject } from '../../values/objects';

export function hasFieldsOf(value: object, plan: Plan): boolean {
  return (plan.choice ? stepsOfFamily(plan) : plan.steps).some(({ property }) => property in value);
}

/**
 * Refuses an object that has none of a class's fields but holds something that has, since it would be sent as `{}`.
 * Lacking the fields is not enough: all of them may be optional.
 */
export function refuseEnvelope(value: object, plan: Plan): void {
  const fits = (candidate: unknown): boolean => isObject(candidate) && hasFieldsOf(candidate, plan);
  // A computed field may come from any property.
  if (fits(value) || plan.steps.some(({ field }) => field.options.compute)) return;
  const [key] = Object.entries(value).find(([, held]) => fits(Array.isArray(held) ? held[0] : held)) ?? [];
  if (key === undefined) return;
  const { name } = plan.schema;
  throwSchemaError(
    `@Serialize(${name}): the response has no field of ${name}, and would be sent empty. It holds them under "${key}", so name a class that declares "${key}".`,
  );
}

/** What Nest reads of a server-sent event or a gateway's, besides its data. It may be behind getters. */
const EVENT_KEYS = ['event', 'id', 'type', 'retry', 'comment'];

export function eventWith(event: Dictionary, data: unknown): Dictionary {
  const settings = EVENT_KEYS.filter((key) => key in event).map((key) => [key, event[key]] as const);
  return { ...event, ...Object.fromEntries(settings), data };
}

/** Nest's `WsResponse`, unless the class itself looks like one. */
export function isGatewayEvent(response: Dictionary, plan: Plan): boolean {
  const keys = ['event', 'data'];
  return (
    'event' in response &&
    Object.keys(response).every((key) => keys.includes(key)) &&
    !keys.every((key) => hasFieldsOf({ [key]: undefined }, plan))
  );
}
