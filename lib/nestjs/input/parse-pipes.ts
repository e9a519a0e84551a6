import type { Dictionary } from '../../values/objects';
import type { ParameterMetadata, Pipe } from '../host-types';
import { common } from '../nest';

// The global pipe runs first, and so is the one to refuse a bad number. But a parameter that has `ParseIntPipe` or one
// of its kind had that pipe's status and message before the module was added, and clients go by those. Only the
// handler's interceptor knows whose parameter it was, so it asks that pipe for its error.

/** A primitive that Morph has refused. */
interface Refused {
  readonly raw: unknown;
  readonly metadata: ParameterMetadata;
}

/** A parameter with the pipes that its decorator names. */
interface PipedParameter {
  readonly metadata: ParameterMetadata;
  readonly ownPipes: readonly unknown[];
}

const refused = new WeakMap<object, Refused>();

export function noteRefused(error: object, value: Refused): void {
  refused.set(error, value);
}

const PARSE_PIPES = ['Int', 'Float', 'Bool', 'Date', 'Enum', 'UUID']
  .map((name) => (common as Dictionary)[`Parse${name}Pipe`] as (new () => Pipe) | undefined)
  .filter((kind) => kind !== undefined);

/** A subclass that is given as a class may need injected arguments, so only Nest can make it. */
function parsePipeIn({ ownPipes }: PipedParameter): Pipe | undefined {
  const first = ownPipes.find((pipe) => !(pipe instanceof common.DefaultValuePipe));
  if (PARSE_PIPES.some((kind) => first instanceof kind)) return first as Pipe;
  const Kind = PARSE_PIPES.find((kind) => first === kind);
  return Kind && new Kind();
}

/** Gives a function that throws the parse pipe's error in place of Morph's, or `undefined` if no parameter has one. */
export function rethrowerFor(
  parameters: readonly PipedParameter[],
): ((error: unknown) => Promise<never>) | undefined {
  const piped = parameters
    .map((parameter) => ({ ...parameter.metadata, pipe: parsePipeIn(parameter) }))
    .filter(({ pipe }) => pipe);
  if (piped.length === 0) return undefined;
  return async (error) => {
    const { raw, metadata } = refused.get(error as object) ?? {};
    const own = piped.find(({ type, data }) => type === metadata?.type && data === metadata.data);
    await own?.pipe?.transform(raw, metadata as never);
    throw error;
  };
}
