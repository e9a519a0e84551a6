import type { Dictionary } from '../values/objects';

// TypeORM saves nothing for an embedded object that is null. It has columns, and each of those must be set to null.

interface Declared {
  /** The class, or for an `EntitySchema` its name. */
  readonly target: unknown;
  readonly propertyName: string;
}

interface Embedded extends Declared {
  readonly isArray: boolean;
  type(): unknown;
}

/** What `getMetadataArgsStorage()` returns, which cannot be called without loading TypeORM. */
interface Storage {
  readonly columns: readonly Declared[];
  readonly relations: readonly (Declared & { readonly relationType: string })[];
  readonly embeddeds: readonly Embedded[];
}

function declaredFor<Member extends Declared>(object: object, members: readonly Member[]): Member[] {
  return members.filter(({ target }) => typeof target === 'function' && object instanceof target);
}

function withNulls(embedded: Embedded, storage: Storage): Dictionary | undefined {
  const type = embedded.type();
  if (typeof type !== 'function' || embedded.isArray) return undefined;
  const empty = Object.create(type.prototype as object) as Dictionary;
  const toOne = storage.relations.filter(({ relationType }) => relationType.endsWith('-to-one'));
  for (const { propertyName } of declaredFor(empty, [...storage.columns, ...toOne]))
    empty[propertyName] = null;
  for (const inner of declaredFor(empty, storage.embeddeds))
    empty[inner.propertyName] = withNulls(inner, storage);
  return empty;
}

/** What TypeORM loads for an embedded object without values. `undefined` if the property holds no embedded one. */
export function emptyEmbedded(owner: object, property: string): Dictionary | undefined {
  const storage = (globalThis as { typeormMetadataArgsStorage?: Storage }).typeormMetadataArgsStorage;
  if (!storage) return undefined;
  const embedded = declaredFor(owner, storage.embeddeds).find(
    ({ propertyName }) => propertyName === property,
  );
  return embedded && withNulls(embedded, storage);
}
