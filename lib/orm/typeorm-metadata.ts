import type { Dictionary } from '../values/objects';

// What TypeORM's decorators have recorded. An `EntitySchema` records nothing here.

interface Declared {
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

function storageOfTypeorm(): Storage | undefined {
  return (globalThis as { typeormMetadataArgsStorage?: Storage }).typeormMetadataArgsStorage;
}

export function isColumn(owner: object, property: string): boolean {
  const named = storageOfTypeorm()?.columns.filter(({ propertyName }) => propertyName === property);
  return declaredFor(owner, named ?? []).length > 0;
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

/**
 * What TypeORM loads for an embedded object without values, and must be given to clear one: it saves nothing for null.
 * `undefined` if the property holds no embedded object.
 */
export function emptyEmbedded(owner: object, property: string): Dictionary | undefined {
  const storage = storageOfTypeorm();
  if (!storage) return undefined;
  const embedded = declaredFor(owner, storage.embeddeds).find(
    ({ propertyName }) => propertyName === property,
  );
  return embedded && withNulls(embedded, storage);
}
