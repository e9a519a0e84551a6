export type Dictionary = Record<string, unknown>;

/** A class, abstract or not, or a schema made by `defineSchema`. */
export type Class<Instance = object> = abstract new (...parameters: never[]) => Instance;

export function isObject(value: unknown): value is Dictionary {
  return typeof value === 'object' && value !== null;
}

// Tags and prototype depth are compared instead of constructors, so that values from another realm
// (an iframe, a test sandbox) are recognised.
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isPlainObject(value: unknown): value is Dictionary {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || (isObject(value) && tagOf(value) === 'Date');
}

export function isSet(value: unknown): value is Set<unknown> {
  return isObject(value) && tagOf(value) === 'Set';
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return isObject(value) && tagOf(value) === 'Map';
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof value.then === 'function';
}

export function isNothing(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

const KEEPS_NO_PROPERTIES =
  /^(?:Date|Map|Set|Promise|Changeset|RegExp|URLSearchParams|FormData|ArrayBuffer|String|Number|Boolean)$/;

/** Whether the value keeps its data in properties. Reading a Map that way would find nothing, silently. */
export function isRecordLike(value: unknown): value is Dictionary {
  if (!isObject(value) || Array.isArray(value)) return false;
  return isPlainObject(value) || !(ArrayBuffer.isView(value) || KEEPS_NO_PROPERTIES.test(tagOf(value)));
}

/** Whether every object appears to have this key, as with `toString`. */
export function isInheritedName(key: string): boolean {
  return key in Object.prototype;
}

/** Reads a property, getters included, but nothing that merely comes with being an object. */
export function readProperty(source: object, key: string): unknown {
  const value = (source as Dictionary)[key];
  if (typeof value !== 'function' && key !== '__proto__') return value;
  return isInheritedName(key) && !Object.hasOwn(source, key) ? undefined : value;
}

export function readPath(source: unknown, path: readonly string[]): unknown {
  let value = source;
  for (const key of path) value = isObject(value) ? readProperty(value, key) : undefined;
  return value;
}

/** Makes an own property even for `__proto__`, where an assignment would replace the prototype. */
export function writeProperty(target: Dictionary, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

export function writePath(target: Dictionary, path: readonly string[], value: unknown): void {
  const key = path[0];
  if (path.length === 1) return writeProperty(target, key, value);
  // A copy, because what is there already may belong to the input.
  const inner = { ...(readProperty(target, key) as Dictionary | undefined) };
  writePath(inner, path.slice(1), value);
  writeProperty(target, key, inner);
}

export function classOf(value: object): Class | undefined {
  const prototype = Object.getPrototypeOf(value) as { constructor?: unknown } | null;
  return typeof prototype?.constructor === 'function' ? (prototype.constructor as Class) : undefined;
}

/** The class itself, where a decorator has put a proxy or a function with the same prototype in its place. */
export function unwrappedClass(target: Class): Class {
  const { constructor } = (target.prototype ?? {}) as { constructor?: Class };
  return constructor !== undefined && constructor.prototype === target.prototype ? constructor : target;
}

/** The class and its ancestors, oldest first. */
export function lineageOf(target: Class): Class[] {
  const parent = Object.getPrototypeOf(unwrappedClass(target)) as Class;
  return parent?.prototype === undefined ? [target] : [...lineageOf(parent), target];
}

/** The methods and accessors of a class and its ancestors, the most distant ancestor's first. */
export function classMembersOf(target: Class): [key: string, descriptor: PropertyDescriptor][] {
  return lineageOf(target).flatMap(({ prototype }) =>
    Object.entries(Object.getOwnPropertyDescriptors(prototype)),
  );
}

export function extendsClass(target: Class, ancestor: Class): boolean {
  return target === ancestor || target.prototype instanceof ancestor;
}

export function toList<Item>(value: Item | readonly Item[] | undefined): readonly Item[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? (value as Item[]) : [value as Item];
}

/** Without the properties that are `undefined`, so that spreading it overrides only what it states. */
export function definedIn<Options extends object>(options: Options): Partial<Options> {
  return Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== undefined),
  ) as Partial<Options>;
}

/** `String` throws for an object without a prototype, and runs code for any other. */
export function textOf(value: unknown): string {
  return isObject(value) || typeof value === 'function' ? '[object]' : String(value);
}

/** The nearest definition of a property, on the object itself or on its prototypes. */
export function descriptorOf(object: unknown, key: PropertyKey): PropertyDescriptor | undefined {
  if (!isObject(object)) return undefined;
  return Object.getOwnPropertyDescriptor(object, key) ?? descriptorOf(Object.getPrototypeOf(object), key);
}

/** Gives an object of our own making a property without running a setter, unless the property is fixed as one. */
export function putProperty(object: object, key: PropertyKey, value: unknown, enumerable = true): void {
  // An assignment is several times as fast, and the same where there is nothing to run or to replace.
  if (enumerable && !(key in object) && Object.isExtensible(object))
    (object as Record<PropertyKey, unknown>)[key] = value;
  else if (!Reflect.defineProperty(object, key, { value, enumerable, writable: true, configurable: true }))
    Reflect.set(object, key, value);
}

export function enumerableKeys(object: object): (string | symbol)[] {
  return Reflect.ownKeys(object).filter((key) => Object.prototype.propertyIsEnumerable.call(object, key));
}

/** The text that an object stands for, as an ObjectId does; any other value as it is. */
export function asPrimitive(value: unknown): unknown {
  if (!isObject(value) || typeof value.toJSON !== 'function') return value;
  // An entity has `toJSON` too, and writing a whole graph is too much to learn that it is no text.
  if (value.toString === Object.prototype.toString) return value;
  const form: unknown = (value.toJSON as () => unknown)();
  return typeof form === 'string' ? form : value;
}

export function ignore(): void {}

/** Whether a library has put setters on the object itself, as MobX and some ORMs do. */
export function hasOwnSetters(object: object): boolean {
  return Reflect.ownKeys(object).some((key) => Object.getOwnPropertyDescriptor(object, key)?.set);
}
