import type { Dictionary } from '../values/objects';
import { shared } from '../values/package-copies';

export const MASK = '[redacted]';

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** By the prototype, or the plain object, that carries the hook. */
const hidden = shared('redacted', new WeakMap<object, Set<string>>());
/** One stand-in for each instance, so that `util.inspect` still recognises a cycle. */
const standIns = new WeakMap<object, Dictionary>();

function inspect(this: Dictionary): Dictionary {
  const standIn =
    standIns.get(this) ??
    (Object.create(Object.getPrototypeOf(this) as object, { [INSPECT]: {} }) as Dictionary);
  standIns.set(this, standIn);
  for (const key of Object.keys(standIn)) delete standIn[key];
  const show = (key: string, value: unknown): unknown =>
    Object.defineProperty(standIn, key, { value, enumerable: true, configurable: true });
  for (const [key, value] of Object.entries(this)) show(key, value);
  for (let holder = this as object | null; holder; holder = Object.getPrototypeOf(holder) as object | null) {
    for (const key of hidden.get(holder) ?? [])
      if (Object.hasOwn(this, key) && this[key] !== undefined) show(key, MASK);
  }
  return standIn;
}

/** Masks a property in `util.inspect` and `console.log`, unless the class prints itself in its own way. */
export function redact(holder: object, property: string): void {
  hidden.set(holder, (hidden.get(holder) ?? new Set<string>()).add(property));
  if (!(INSPECT in holder))
    Object.defineProperty(holder, INSPECT, { value: inspect, writable: true, configurable: true });
}
