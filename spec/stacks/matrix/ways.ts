// What a handler can do with an account, on any transport.
import { Readable } from 'node:stream';
import { of } from 'rxjs';
import { delay } from 'rxjs/operators';
import { type Model, row } from './models';

export interface Way {
  name: string;
  /** The handler's body. */
  send(model: Model, parameter?: any): unknown;
  /** What holds the account, if it is not the whole answer. */
  shape?: 'list' | 'page';
  /** Puts `@Serialize` nearest to the handler, or outside the method's other interceptors. */
  serialize?: 'inside' | 'outside';
  decorators?: MethodDecorator[];
  parameter?: ParameterDecorator;
  /** JSON has no form for it, so it arrives only where something iterates it. */
  iterated?: boolean;
  /** It is held by a class without Morph fields, which `strict` refuses. */
  foreign?: boolean;
}

export class Envelope {
  constructor(readonly items: object[]) {}
}

class PrivateEnvelope {
  readonly #items: object[];

  constructor(items: object[]) {
    this.#items = items;
  }

  toJSON() {
    return { items: this.#items };
  }
}

/** A page as API clients give it: data, which can also be iterated. */
class IterablePage extends Envelope {
  async *[Symbol.asyncIterator]() {
    yield* this.items;
  }
}

function* generate(item: object) {
  yield item;
}

async function* generateLater(item: object) {
  yield item;
}

export const PLAIN_WAYS: Way[] = [
  { name: 'value', send: ({ account }) => account() },
  { name: 'promise', send: async ({ account }) => account() },
  { name: 'Observable', send: ({ account }) => of(account()) },
  { name: 'list', shape: 'list', send: ({ account }) => [account(), account()] },
  { name: 'Set', shape: 'list', iterated: true, send: ({ account }) => new Set([account()]) },
  { name: 'generator', shape: 'list', iterated: true, send: ({ account }) => generate(account()) },
  { name: 'plain envelope', shape: 'page', send: ({ account }) => ({ items: [account()] }) },
  { name: 'class envelope', shape: 'page', foreign: true, send: ({ account }) => new Envelope([account()]) },
];

export const ENVELOPED_WAYS: Way[] = [
  { name: 'promised Observable', send: async ({ account }) => of(account()).pipe(delay(0)) },
  { name: 'Map', iterated: true, send: ({ account }) => new Map([['first', account()]]) },
  { name: 'frozen envelope', send: ({ account }) => Object.freeze({ item: Object.freeze(account()) }) },
  { name: 'toJSON of an object', send: ({ account }) => ({ toJSON: () => ({ item: account() }) }) },
  { name: 'toJSON of a class', foreign: true, send: ({ account }) => new PrivateEnvelope([account()]) },
  {
    name: 'nested iterable page',
    foreign: true,
    send: ({ account }) => ({ page: new IterablePage([account()]) }),
  },
  { name: 'iterable page', foreign: true, send: ({ account }) => new IterablePage([account()]) },
  { name: 'async generator', iterated: true, send: ({ account }) => generateLater(account()) },
];

export const READABLE_WAYS: Way[] = [
  { name: 'Readable', iterated: true, send: ({ account }) => Readable.from([account()]) },
  {
    name: 'Readable of rows under @Serialize',
    serialize: 'inside',
    iterated: true,
    send: () => Readable.from([row()]),
  },
];

export const SERIALIZED_WAYS: Way[] = [
  { name: 'value under @Serialize', serialize: 'inside', send: ({ account }) => account() },
  { name: 'value under an outer @Serialize', serialize: 'outside', send: ({ account }) => account() },
  { name: 'row under @Serialize', serialize: 'inside', send: row },
  { name: 'rows under @Serialize', serialize: 'inside', shape: 'list', send: () => [row()] },
  {
    name: 'page of rows under @Serialize',
    serialize: 'inside',
    shape: 'page',
    send: () => ({ items: [row()] }),
  },
  {
    name: 'yielded rows under @Serialize',
    serialize: 'inside',
    iterated: true,
    send: () => generateLater(row()),
  },
];
