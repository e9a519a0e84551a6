import { type Expectation, OBJECT } from '../issues/option-checks';
import { isLocalName } from './document/names';

export type Namespaces = Readonly<Record<string, string>>;

export const NAMESPACES: Expectation = [
  'an object of URIs by prefix, such as { atom: "http://www.w3.org/2005/Atom" }',
  (value) =>
    OBJECT[1](value) &&
    Object.entries(value as object).every(
      ([prefix, uri]) => isLocalName(prefix) && typeof uri === 'string' && uri !== '',
    ),
];

/** The prefixes that the paths of one class may use: its parents', under its own, under the call's. */
export class Prefixes {
  private readonly uris: ReadonlyMap<string, string>;
  private readonly below = new Map<Namespaces, Prefixes>();

  constructor(
    private readonly call: Namespaces = {},
    private readonly declared: Namespaces = {},
  ) {
    this.uris = new Map(Object.entries({ ...declared, ...call }));
  }

  uriOf(prefix: string): string | undefined {
    return this.uris.get(prefix);
  }

  /** The same object whenever nothing changes, since found nodes are remembered by it. */
  within(own: Namespaces | undefined): Prefixes {
    if (own === undefined) return this;
    let inner = this.below.get(own);
    if (!inner) {
      const changes = Object.entries(own).some(([prefix, uri]) => this.declared[prefix] !== uri);
      inner = changes ? new Prefixes(this.call, { ...this.declared, ...own }) : this;
      this.below.set(own, inner);
    }
    return inner;
  }
}

/** Under these a name matches whatever its prefix, which shows why a path has found nothing. */
export const ANY_PREFIX = new Prefixes();
