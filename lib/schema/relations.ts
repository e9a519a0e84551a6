import { throwSchemaError } from '../issues/schema-errors';
import { type ClassType, leafOf } from '../types/contract';
import {
  descriptorOf,
  type Dictionary,
  ignore,
  isNothing,
  isObject,
  isPlainObject,
  isRecordLike,
  isThenable,
  readProperty,
  tagOf,
} from '../values/objects';
import { type Field, isRelation, type Schema } from './model';
import type { OrmAdapter, OrmRelation } from './orm-adapter';
import { schemaOf, schemaOfInstance } from './schema-of';

/** What is read from a relation that is not loaded. It is neither a value nor absent, so it gets no default. */
export const NOT_LOADED = Symbol('not loaded');

export function relatedSchema({ type }: Field): Schema {
  return schemaOf((leafOf(type) as ClassType).target());
}

/** Whether an object holds a child without being one, as a reference of an ORM does. A row of any class may be one. */
export function wrapsChild(value: unknown, { target, fields, keys }: Schema): boolean {
  if (isPlainObject(value) || !isRecordLike(value) || value instanceof target || schemaOfInstance(value))
    return false;
  if (typeof value.unwrap === 'function') return true;
  // A wrapper may show the key of its child.
  const telling = fields.length > keys.length ? fields.filter((field) => !keys.includes(field)) : fields;
  const isChild = (object: unknown): boolean =>
    isObject(object) && telling.some(({ property }) => property in object);
  const opens = ['get', 'load', 'deref'].some((method) => typeof value[method] === 'function');
  return !isChild(value) && (opens || Object.values(value).some(isChild));
}

function wrapsChildren(value: unknown): boolean {
  return !isPlainObject(value) && isRecordLike(value) && (Symbol.iterator in value || 'getItems' in value);
}

export function refuseWrapper(place: string, wrapper: object): never {
  return throwSchemaError(
    `${place} a ${wrapper.constructor?.name}, which Morph cannot look into. Give the "orm" option an adapter from class-morph/orm, or leave the relation out with "except".`,
  );
}

/** Whether the compiler says that a property holds a Promise. */
export function isTypedAsPromise(holder: object, property: string): boolean {
  const reflect = Reflect as {
    getMetadata?(key: string, target: object, property: string): { name?: string } | undefined;
  };
  return reflect.getMetadata?.('design:type', holder, property)?.name === 'Promise';
}

/** Reads and writes one relation of existing objects, through the ORM's adapter if there is one. */
export class RelationAccess {
  readonly many: boolean;
  /** It is typed as a Promise. Behind a getter that is a lazy relation, and merely to read it would start a query. */
  readonly mayBeLazy: boolean;
  private related: Schema | undefined = undefined;

  constructor(
    private readonly field: Field,
    private readonly schema: Schema,
    readonly orm: OrmAdapter | undefined,
    private readonly property = field.property,
  ) {
    this.many = field.kind === 'hasMany';
    this.mayBeLazy = isTypedAsPromise(field.owner.prototype as object, field.property);
  }

  /** The child or the children, what stands for none, or `NOT_LOADED`. */
  read(owner: object, updating = false): unknown {
    return this.isUnloaded(owner, updating) ? NOT_LOADED : this.inspect(this.held(owner));
  }

  /** The same as `read`, for what the property is known to hold. */
  inspect(held: unknown): unknown {
    if (!isObject(held) || Array.isArray(held)) return held;
    if (isThenable(held)) return this.skip(held);
    return this.isWrapper(held)
      ? refuseWrapper(`${this.schema.name}.${this.field.property} holds`, held)
      : held;
  }

  /** What `read` gives, or `undefined` for a relation that cannot be read. For a look that nobody asked for. */
  peek(owner: object): unknown {
    const held = this.isUnloaded(owner) ? undefined : this.held(owner);
    if (isThenable(held)) return void this.skip(held);
    return this.isWrapper(held) ? undefined : held;
  }

  /** Like `read`, but it takes the keys that the ORM knows of a relation which is not loaded. */
  readKeys(owner: object): unknown {
    const children = this.read(owner);
    const keys = children === NOT_LOADED && this.orm?.read ? this.held(owner) : children;
    return children === NOT_LOADED && (keys === undefined || isThenable(keys)) ? NOT_LOADED : keys;
  }

  load(owner: object): PromiseLike<unknown> | undefined {
    return this.orm?.load?.(this.on(owner));
  }

  write(owner: object, value: unknown): void {
    if (this.orm?.write) this.orm.write(this.on(owner), value);
    else (owner as Dictionary)[this.property] = value;
  }

  /** The children as a copy of the owner should hold them. */
  wrap(owner: object, value: unknown, copy: object): unknown {
    return this.orm?.wrap ? this.orm.wrap(this.on(owner), value, copy) : value;
  }

  /** Whether the children are in a collection of the ORM's, of which a copy of the owner can have its own. */
  isInWrapper(owner: object): boolean {
    const held: unknown = Object.getOwnPropertyDescriptor(owner, this.property)?.value;
    return this.many && !!this.orm?.wrap && !!this.orm.write && wrapsChildren(held);
  }

  private isUnloaded(owner: object, updating = false): boolean {
    if (this.mayBeLazy && descriptorOf(owner, this.property)?.get) return true;
    return this.orm?.isLoaded?.({ ...this.on(owner), updating, column: !isRelation(this.field) }) === false;
  }

  private held(owner: object): unknown {
    return this.orm?.read ? this.orm.read(this.on(owner)) : readProperty(owner, this.property);
  }

  private isWrapper(held: unknown): boolean {
    if (!isObject(held) || Array.isArray(held)) return false;
    if (this.many) return wrapsChildren(held);
    this.related ??= relatedSchema(this.field);
    return held.constructor !== this.related.target && wrapsChild(held, this.related);
  }

  /** Reading a lazy relation may have started a query, and a rejection that nobody handles ends the process. */
  private skip(promise: PromiseLike<unknown>): typeof NOT_LOADED {
    if (tagOf(promise) === 'Promise') promise.then(undefined, ignore);
    return NOT_LOADED;
  }

  private on(owner: object): OrmRelation {
    const { keys } = this.schema;
    const hasKey =
      keys.length > 0 ? keys.every(({ property }) => !isNothing(readProperty(owner, property))) : undefined;
    return { owner, property: this.property, many: this.many, hasKey };
  }
}

const accesses = new WeakMap<Field, RelationAccess>();

/** For code that has no plan. The last one is kept, since a graph has many objects of each class. */
export function accessTo(field: Field, schema: Schema, orm: OrmAdapter | undefined): RelationAccess {
  let access = accesses.get(field);
  if (!access || access.orm !== orm) accesses.set(field, (access = new RelationAccess(field, schema, orm)));
  return access;
}

/** A field's value, with the children of a relation out of their wrapper and `undefined` if they cannot be read. */
export function peekField(owner: object, field: Field, schema: Schema, orm: OrmAdapter | undefined): unknown {
  return isRelation(field) ? accessTo(field, schema, orm).peek(owner) : readProperty(owner, field.property);
}

/** What any property refers to, out of the ORM's wrapper. A reference back to a parent is often no field. */
export function unwrapProperty(owner: object, property: string, orm: OrmAdapter | undefined): unknown {
  const held = readProperty(owner, property);
  return orm?.read && isObject(held) ? orm.read({ owner, property, many: false, hasKey: undefined }) : held;
}
