import { type Class, lineageOf } from '../../values/objects';
import { watchPluginMetadata } from './internals';

/**
 * Under swc the compiler plugin writes a file, which an application loads after it has started. Only that file
 * tells what an async handler returns, so the routes are documented again once it is in.
 */
export function repeatOnPluginMetadata(controllers: readonly Class[], document: () => void): void {
  let isStale = false;
  const catchUp = (): void => {
    if (!isStale) return;
    isStale = false;
    try {
      document();
    } catch (error) {
      isStale = true;
      throw error;
    }
  };
  const onLoad = (): void => {
    if (isStale) return;
    isStale = true;
    // Once for all controllers, and before `createDocument` reads any of them.
    queueMicrotask(() => {
      try {
        catchUp();
      } catch {
        // Nobody could catch it here. It is thrown again when `createDocument` reads a controller.
      }
    });
  };
  for (const target of new Set(controllers.flatMap(lineageOf))) watchPluginMetadata(target, onLoad, catchUp);
}
