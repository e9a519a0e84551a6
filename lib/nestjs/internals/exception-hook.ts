import { enhancersOf, NEST } from './metadata';

// A guard's exception passes no interceptor, and a filter cannot hand one on to the next filter. But to choose a
// filter, Nest asks each of them with `instanceof`, that of the method which was given last first. So a filter that
// catches nothing gets to see every exception before it is sent.

const hooks = new WeakSet<object>();

/** Calls `see` with each exception of a handler, before its filters. It replaces the hook of an earlier call. */
export function hookExceptions(method: object, see: (error: unknown) => void): void {
  class Nothing {
    static [Symbol.hasInstance](error: unknown): boolean {
      see(error);
      return false;
    }
  }
  class Hook {
    catch(error: unknown): never {
      throw error;
    }
  }
  Reflect.defineMetadata(NEST.caughtByFilter, [Nothing], Hook);
  const hook = new Hook();
  hooks.add(hook);
  const others = enhancersOf(NEST.filters, method).filter((filter) => !hooks.has(filter as object));
  Reflect.defineMetadata(NEST.filters, [...others, hook], method);
}
