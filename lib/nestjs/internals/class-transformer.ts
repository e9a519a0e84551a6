import { type Class, type Dictionary, isMap, lineageOf } from '../../values/objects';
import { optionalPackage } from '../nest';

export const STORES = {
  Exclude: '_excludeMetadatas',
  Expose: '_exposeMetadatas',
  Transform: '_transformMetadatas',
  Type: '_typeMetadatas',
};

/** One of class-transformer's decorators. `property` is undefined on a class. */
export interface Decoration {
  readonly name: string;
  readonly property: string | undefined;
}

export async function transformerStorage(): Promise<Dictionary | undefined> {
  const found = await optionalPackage('class-transformer/cjs/storage.js');
  return found?.defaultMetadataStorage as Dictionary | undefined;
}

/** A function that lists class-transformer's decorators on a class. It finds none where that package is absent. */
export async function decorationFinder(): Promise<(target: Class) => Decoration[]> {
  const storage = await transformerStorage();
  return (target) =>
    Object.entries(STORES).flatMap(([name, key]) => {
      const store = storage?.[key];
      const onLineage = lineageOf(target)
        .map((owner) => isMap(store) && store.get(owner))
        .filter(isMap);
      return onLineage.flatMap((byProperty) =>
        [...byProperty.keys()].map((property) => ({ name, property: property as string | undefined })),
      );
    });
}
