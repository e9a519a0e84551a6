import { mistake } from '../issues/mistakes';
import { isDeclared } from '../schema/declarations';
import { type Class, classOf, isObject, lineageOf } from '../values/objects';

const REMEDY = 'Import PartialType, PickType, OmitType and IntersectionType from class-morph instead.';

/**
 * The classes that one of Nest's mapped types was made from. It keeps no reference to them, but its
 * constructor makes an instance of each and lists its properties to copy the initializers. Watching that one
 * synchronous call needs no hook at declaration time, and so works in any import order.
 */
function sourcesOf(mapped: Class): Class[] {
  const sources: (Class | undefined)[] = [];
  const listNames = Object.getOwnPropertyNames;
  Reflect.set(Object, 'getOwnPropertyNames', (object: unknown) => {
    if (isObject(object) && !(object instanceof mapped)) sources.push(classOf(object));
    return listNames(object);
  });
  try {
    Reflect.construct(mapped, []);
  } catch {
    // A mapped type's constructor never throws, so this is an ordinary class that wants arguments.
    return [];
  } finally {
    Reflect.set(Object, 'getOwnPropertyNames', listNames);
  }
  return sources.filter((source) => source !== undefined);
}

const cleared = new WeakSet<Class>();

/** Nest's mapped types lose Morph's declarations, so their fields would be dropped or go unchecked. */
export function refuseNestMappedType(target: Class): void {
  if (cleared.has(target)) return;
  const [root] = lineageOf(target);
  const sources = isDeclared(root) ? [] : sourcesOf(root);
  const declared = sources.find(isDeclared);
  if (declared) {
    mistake(
      `${target.name} is derived from ${declared.name} with one of Nest's mapped types, which lose Morph's fields. ${REMEDY}`,
    );
  }
  if (
    sources.length === 0 &&
    Function.prototype.toString.call(root).includes('inheritPropertyInitializers')
  ) {
    mistake(
      `${target.name} is derived with one of Nest's mapped types from a class that cannot be made without arguments, so its rules are unknown. ${REMEDY}`,
    );
  }
  cleared.add(target);
}
