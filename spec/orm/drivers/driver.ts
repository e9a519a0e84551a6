import type { Changeset, Class } from 'class-morph';
import type { OrmAdapter } from 'class-morph/orm';
import type { Stored } from '../support/shop';

export type RelationName = 'lines' | 'address' | 'customer' | 'tags';

/** The call's `context`. It finds only the rows that "we" own. */
export interface Finder<Key = any, Customer = any, Tag = any> {
  customers(keys: Key[]): Promise<Customer[]>;
  tags(keys: Key[]): Promise<Tag[]>;
}

export interface Options {
  orm?: OrmAdapter;
  schema?: Class<any>;
  jit?: boolean;
  context?: Finder;
}

/** All that the scenarios need to know about one ORM. */
export interface Driver {
  name: string;
  options: Options;
  lock: 'check' | 'increment';
  /** Whether the store itself keeps the order of a list. */
  keepsOrder: boolean;
  /** Whether linked rows are loaded with the order, or only their keys. */
  loadsLinks: boolean;
  keyName: 'id' | '_id';
  /** The key of a seeded row, as a client sends it. */
  key(id: number): number | string;
  finder: Finder;
  /** What was written since the last `reset`. */
  writes: unknown[];

  start(): Promise<void>;
  stop(): Promise<void>;
  reset(): Promise<void>;
  /** Order 1, with all of its relations but these. */
  load(...without: RelationName[]): Promise<any>;
  /** Updates the order as a handler would, and saves it. */
  patch(order: any, body: object, options: Options): Promise<void>;
  /** Saves a changeset of the order. */
  save(order: any, changeset: Changeset<any>): Promise<void>;
  /** Casts a new order and saves it. Gives its key. */
  create(body: object, options: Options): Promise<number | string>;
  /** Saves whatever the ORM thinks has changed. */
  flush(order: any): Promise<void>;
  /** Reads the store, past the ORM's entities. */
  read(orderKey?: number | string): Promise<Stored>;
}
