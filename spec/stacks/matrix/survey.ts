// Starts the application of each layout and asks every handler.
import { MorphSchemaError } from 'class-morph';
import { MorphModule, type MorphModuleOptions } from 'class-morph/nestjs';
import { handlersOf } from './handlers';
import { CLASS_SERIALIZER, INSTANCE_TO_PLAIN, type Kind } from './interceptors';
import { applicationOf, type GlobalChain, type Layout, type LocalChain, nameOf } from './layouts';
import type { Model } from './models';
import type { Server, Transport } from './transports/transport';
import { READABLE_WAYS, type Way } from './ways';

export interface Cell {
  name: string;
  way: Way;
  global: GlobalChain;
  local: LocalChain;
  /** All that the client received, as JSON. */
  received: string;
}

/** What a Readable of objects cannot meet in any application, with Morph or without. */
function endsProcess(transport: Transport, way: Way, kinds: Kind[]) {
  if (!READABLE_WAYS.includes(way)) return false;
  // class-transformer calls the functions that it finds in the stream.
  if (kinds.includes(CLASS_SERIALIZER) || kinds.includes(INSTANCE_TO_PLAIN)) return true;
  return kinds.length === 0 && transport.pipesStreams === true;
}

/** An application that Morph refuses to start answers with the reason. */
function notStarted(error: unknown): Server {
  if (!(error instanceof MorphSchemaError)) throw error;
  return { ask: async () => `did not start: ${error.message}`, close: async () => {} };
}

/** Without `options`, the applications have no `MorphModule`. */
export async function survey(
  transport: Transport,
  layouts: Layout[],
  model: Model,
  options?: MorphModuleOptions,
) {
  const cells: Cell[] = [];
  for (const { global, locals } of layouts) {
    const application = applicationOf(options ? [MorphModule.forRoot(options)] : [], global);
    const handlers = locals.map((local, index) => handlersOf(transport, transport.ways, model, local, index));
    const server = await transport.serve(application, handlers).catch(notStarted);
    try {
      for (const [index, local] of locals.entries()) {
        for (const way of transport.ways) {
          if (endsProcess(transport, way, [...global.kinds, ...local.kinds])) continue;
          const name = `${way.name}; global: ${nameOf(global)}; local: ${nameOf(local)}`;
          const answer = await server.ask(index, way).catch((cause) => {
            throw new Error(`No answer to ${name}`, { cause });
          });
          cells.push({ name, way, global, local, received: JSON.stringify(answer) });
        }
      }
    } finally {
      await server.close();
    }
  }
  return cells;
}
