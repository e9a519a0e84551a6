/** One relation of one object, as an adapter is asked about it. */
export interface OrmRelation {
  readonly owner: object;
  readonly property: string;
  /** It is a `@HasMany`. */
  readonly many: boolean;
  /** It is no relation but a field that is `undefined`, of which only `isLoaded` is asked. */
  readonly column?: boolean;
  /** An update is about to change it. */
  readonly updating?: boolean;
  /** Whether the owner's key fields all have a value; `undefined` if its class has none. */
  readonly hasKey: boolean | undefined;
}

/**
 * Tells Morph how an ORM keeps relations. Every member is optional. An adapter is asked about every relation in a
 * call, also of objects that are no entities, and treats those as ordinary properties.
 */
export interface OrmAdapter {
  /**
   * Whether the children are there with their fields. By default they are, unless they are a Promise. It is also asked
   * about a column that is `undefined`, where an update depends on its value.
   */
  isLoaded?(relation: OrmRelation): boolean;
  /**
   * The child, or an array of the children, out of the ORM's wrapper. Of a relation that is not loaded it may give
   * the keys, or children that have only their keys, and else gives `undefined`. It must not load anything.
   */
  read?(relation: OrmRelation): unknown;
  /** Stores a child, an array of children, `null` or `undefined`. By default that is an assignment. It is also given the same children again if a plain object among them was edited. */
  write?(relation: OrmRelation, value: unknown): void;
  /** Loads a lazy relation for an `Async` verb, and gives its children. `undefined` if it is not lazy. */
  load?(relation: OrmRelation): PromiseLike<unknown> | undefined;
  /**
   * The value in a wrapper like the one that the owner has, for `copy`: a preview or a merged copy of the owner. It
   * must change no existing object.
   */
  wrap?(relation: OrmRelation, value: unknown, copy: object): unknown;
  /** A copy that shares nothing with the entity, for `merge` to update. `undefined` leaves the copying to Morph. */
  clone?(entity: object): object | undefined;
  /** Gives a function that makes the ORM forget what is assigned to the entity from now on, once that has been undone. */
  remember?(entity: object): (() => void) | undefined;
  /** The ORM does not save `undefined`, so a field that a patch or a changeset clears is given `null`. */
  readonly clearsWithNull?: boolean;
  /** The property that identifies an instance of a class which declares no key. */
  readonly key?: string;
}
