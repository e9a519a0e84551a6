import type * as asyncHooks from 'node:async_hooks';
import type * as inspector from 'node:inspector';
import type * as stream from 'node:stream';

interface BuiltIns {
  'node:async_hooks': typeof asyncHooks;
  'node:inspector': typeof inspector;
  'node:stream': typeof stream;
}

/** A module of Node's, loaded at its first use. Most applications need none of them, and a runtime may lack one. */
export function builtIn<Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Node has getBuiltinModule only since 20.16
  return (process.getBuiltinModule?.(name as string) ?? require(name)) as BuiltIns[Name];
}
