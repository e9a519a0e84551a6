// Where the interceptors stand. Each layout is one application, with a class of handlers for each local chain.
import type { DynamicModule } from '@nestjs/common';
import { APP_INTERCEPTOR, Reflector } from '@nestjs/core';
import { type Application, moduleOf } from '../support/application';
import { COPIERS, injectable, type Kind, WRAP } from './interceptors';

export const LOCAL_PLACES = ['method', 'class', 'request-scoped method'] as const;
export const GLOBAL_PLACES = [
  'root module',
  'later module',
  'useGlobalInterceptors',
  'request-scoped provider',
] as const;

/** The first of `kinds` is the outermost. */
export interface Chain<Place> {
  place: Place;
  kinds: Kind[];
}
export type LocalChain = Chain<(typeof LOCAL_PLACES)[number]>;
export type GlobalChain = Chain<(typeof GLOBAL_PLACES)[number]>;

export interface Layout {
  global: GlobalChain;
  locals: LocalChain[];
}

export const NO_LOCAL: LocalChain = { place: 'method', kinds: [] };
export const NO_GLOBAL: GlobalChain = { place: 'root module', kinds: [] };

function chains<Place>(places: readonly Place[], orders: Kind[][]): Chain<Place>[] {
  return places.flatMap((place) => orders.map((kinds) => ({ place, kinds })));
}

const ALONE = [WRAP, ...COPIERS].map((kind) => [kind]);
const IN_PAIRS = COPIERS.flatMap((copier) => [
  [WRAP, copier],
  [copier, WRAP],
]);

export const LOCAL_LAYOUT: Layout = {
  global: NO_GLOBAL,
  locals: [NO_LOCAL, ...chains(LOCAL_PLACES, ALONE), ...chains(['method'] as const, IN_PAIRS)],
};

/** A global interceptor alone in each place, then a wrapper and a copier with one global and the other local. */
export const GLOBAL_LAYOUTS: Layout[] = [
  ...chains(GLOBAL_PLACES, ALONE).map((global) => ({ global, locals: [NO_LOCAL] })),
  { global: { place: 'later module', kinds: [WRAP] }, locals: chains(['method'] as const, ALONE) },
  ...COPIERS.map((copier): Layout => ({
    global: { place: 'later module', kinds: [copier] },
    locals: [{ place: 'method', kinds: [WRAP] }],
  })),
];

export function nameOf({ place, kinds }: Chain<string>) {
  return kinds.length === 0 ? 'none' : `${kinds.map(({ name }) => name).join(' around ')} (${place})`;
}

/** An application with these modules and global interceptors. */
export function applicationOf(imports: DynamicModule[], { place, kinds }: GlobalChain): Application {
  if (place === 'useGlobalInterceptors') {
    const interceptors = kinds.map((kind) => new (kind.define())(new Reflector()));
    return { imports, prepare: (app) => app.useGlobalInterceptors(...interceptors) };
  }
  const providers = kinds.map((kind) => ({
    provide: APP_INTERCEPTOR,
    useClass: injectable(kind, place === 'request-scoped provider'),
  }));
  return place === 'later module'
    ? { imports: [...imports, moduleOf({ providers })] }
    : { imports, providers };
}
