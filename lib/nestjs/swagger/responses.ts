import { isDeclared } from '../../schema/declarations';
import type { Dictionary } from '../../values/objects';
import { isOwnClass } from '../input/handling';
import { common, NEST } from '../nest';
import { planOf } from '../plans';
import type { Payload, Reviewed } from '../startup/review';
import { pluginResponses, type Responses, statesContent } from './internals';

/** What `@Serialize` names, else the return type, which for an async method only Swagger's plugin knows. */
export function responseOf({ handler, output, outputSettings }: Reviewed): Payload | undefined {
  const { prototype } = handler.owner;
  const returned: unknown = Reflect.getMetadata(NEST.returnType, prototype, handler.name);
  const { type } = pluginResponses(handler.owner, handler.name);
  const many = returned === Array || Array.isArray(type);
  if (output) return many ? { ...output, many } : output;
  const element = [returned, Array.isArray(type) ? type[0] : type].filter(isOwnClass).find(isDeclared);
  return element && { element, many, plan: planOf(element, 'output', outputSettings) };
}

function usualStatus(method: object): string {
  const isPost = Reflect.getMetadata(NEST.method, method) === common.RequestMethod.POST;
  return String(Reflect.getMetadata(NEST.status, method) ?? (isPost ? 201 : 200));
}

/** Gives a type to each successful response that the user's decorators left without one. */
export function mergeResponses(stated: Responses, method: object, known: Dictionary): Responses {
  const hasSuccess = Object.keys(stated).some((status) => status.startsWith('2'));
  const responses: Responses = hasSuccess
    ? stated
    : { ...stated, [usualStatus(method)]: { description: '' } };
  return Object.fromEntries(
    Object.entries(responses).map(([status, response]) => {
      const hasBody = status.startsWith('2') && status !== '204';
      return [status, hasBody && !statesContent(response) ? { ...response, ...known } : response];
    }),
  );
}
