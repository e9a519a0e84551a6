import { shared } from '../values/package-copies';
import type { Type } from './contract';
import type { MorphType } from './type-input';

/** What users hold of a type. It is resolved with its field, so that a mistake can name class and field. */
class OwnTypeHandle<Value> implements MorphType<Value> {
  declare readonly '~value': { readonly type: Value };
  #type: Type | undefined;
  readonly #make: () => Type;

  constructor(make: () => Type) {
    this.#make = make;
  }

  resolve(): Type {
    return (this.#type ??= this.#make());
  }
}

export type TypeHandle<Value> = OwnTypeHandle<Value>;
export const TypeHandle = shared('TypeHandle', OwnTypeHandle);
