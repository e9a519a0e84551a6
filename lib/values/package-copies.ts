// An application may hold two copies of this package, say one of its own and one under the package of its DTOs.
// If each kept to itself, a class that one declared would look undeclared to the other, and be sent whole.

/** Raise it with any change to what `shared` holds, or to the types and declarations that are reached from there. */
const REVISION = 1;

type Parts = Map<string, unknown>;

const KEY = Symbol.for('class-morph');
const revisions =
  (Reflect.get(globalThis, KEY) as Map<number, Parts> | undefined) ?? new Map<number, Parts>();
Reflect.defineProperty(globalThis, KEY, { value: revisions });

const parts = revisions.get(REVISION) ?? new Map<string, unknown>();
revisions.set(REVISION, parts);

/** What the first copy in this process offered under this name. */
export function shared<Part>(name: string, own: Part): Part {
  if (!parts.has(name)) parts.set(name, own);
  return parts.get(name) as Part;
}

const NONE: readonly never[] = [];

/** The same from the copies that cannot work with this one. */
export function foreign(name: string): readonly unknown[] {
  if (revisions.size === 1) return NONE;
  return [...revisions.values()].filter((other) => other !== parts).map((other) => other.get(name));
}

/** Has `instanceof` know the instances that any copy's class of this name has made. */
export function recognizeAcrossCopies(
  target: abstract new (...parameters: never[]) => object,
  name: string,
): void {
  const brand = Symbol.for(`class-morph.${name}`);
  Object.defineProperty(target.prototype, brand, { value: true });
  Object.defineProperty(target, Symbol.hasInstance, {
    value(this: object, value: unknown): boolean {
      if (this !== target) return Function.prototype[Symbol.hasInstance].call(this, value);
      return typeof value === 'object' && value !== null && brand in value;
    },
  });
}
