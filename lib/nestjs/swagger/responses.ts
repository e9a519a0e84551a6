import { isDeclared } from '../../schema/declarations';
import type { Dictionary } from '../../values/objects';
import { isOwnClass } from '../input/treatment';
import { common, NEST } from '../nest';
import { planOf } from '../plans';
import type { Payload, Reviewed } from '../startup/review';

export type Responses = Record<string, Dictionary>;

/** What `@Serialize` names, else the return type, which the compiler keeps only for a method that is not async. */
export function responseOf({ handler, output, outputSettings }: Reviewed): Payload | undefined {
  const { prototype } = handler.owner;
  const returned: unknown = Reflect.getMetadata(NEST.returnType, prototype, handler.name);
  if (output) return returned === Array ? { ...output, many: true } : output;
  if (!isOwnClass(returned) || !isDeclared(returned)) return undefined;
  return { element: returned, many: false, plan: planOf(returned, 'output', outputSettings) };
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
      // The compiler plugin writes Object for a type that it cannot name.
      const isTyped =
        (response.type && response.type !== Object) ||
        response.schema ||
        response.content ||
        response.standardSchema;
      const hasBody = status.startsWith('2') && status !== '204';
      return [status, hasBody && !isTyped ? { ...response, ...known } : response];
    }),
  );
}
