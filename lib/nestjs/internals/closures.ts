import type { Runtime } from 'node:inspector';
import type { Dictionary } from '../../values/objects';
import { builtIn } from '../built-ins';

// The class that a mapped type was made from is kept in its closure and nowhere else. V8's inspector shows a
// closure, in this process and without opening a port.

/** The call that made a function or a class: the name of what was called, and the variables that are still needed. */
export interface Closure {
  readonly madeBy: string;
  readonly variables: Dictionary;
}

type Post = <Answer>(method: string, parameters?: object) => Answer;

/** `handle` is how the inspector knows a list of the function and of an object to fill. */
function readClosure(post: Post, handle: string, variables: Dictionary): Closure | undefined {
  const membersOf = (objectId: string | undefined): Runtime.GetPropertiesReturnType =>
    post('Runtime.getProperties', { objectId, ownProperties: true });
  const [made, receiver] = membersOf(handle).result.map(({ value }) => value?.objectId);
  const scopes = membersOf(made).internalProperties?.find(({ name }) => name === '[[Scopes]]');
  const scope = membersOf(scopes?.value?.objectId).result.find(({ value }) =>
    value?.description?.startsWith('Closure'),
  )?.value;
  if (!scope) return undefined;
  for (const { name, value } of membersOf(scope.objectId).result) {
    if (value?.objectId === undefined) continue;
    post('Runtime.callFunctionOn', {
      objectId: receiver,
      functionDeclaration: 'function (name, value) { this[name] = value; }',
      arguments: [{ value: name }, { objectId: value.objectId }],
    });
  }
  return { madeBy: /\((.*)\)/.exec(scope.description ?? '')?.[1] ?? '', variables };
}

/** `undefined` where the runtime has no inspector, or does not allow it. */
export function closureOf(made: object): Closure | undefined {
  let disconnect: (() => void) | undefined;
  try {
    const inspector = builtIn('node:inspector');
    const session = new inspector.Session();
    session.connect();
    disconnect = (): void => session.disconnect();
    // A session in its own thread answers before `post` returns.
    const post: Post = <Answer>(method: string, parameters?: object): Answer => {
      let answer: unknown;
      session.post(method, parameters, (_, given) => (answer = given));
      return answer as Answer;
    };
    post('Runtime.enable');
    let handle = '';
    session.once('Runtime.consoleAPICalled', ({ params }) => (handle = params.args[0].objectId ?? ''));
    const variables: Dictionary = {};
    // This console writes to the inspector alone. It is the one way to hand it an object that is not global.
    inspector.console.debug([made, variables]);
    return readClosure(post, handle, variables);
  } catch {
    return undefined;
  } finally {
    disconnect?.();
  }
}
