/** A constructor that returns its argument has a subclass put its private fields on that object. */
class OnObject {
  constructor(object: object) {
    return object;
  }
}

export interface SideTable<Value> {
  get(object: object): Value | undefined;
  set(object: object, value: Value): void;
}

/**
 * A WeakMap for short-lived objects. It keeps each value in a private field of its object, where no one else can
 * see it, because an entry in a WeakMap costs more than a whole cast.
 */
export function sideTable<Value>(): SideTable<Value> {
  const ofSealed = new WeakMap<object, Value>();
  let hasSealed = false;
  return class Table extends OnObject {
    #value: Value | undefined;

    static get(object: object): Value | undefined {
      return #value in object ? object.#value : hasSealed ? ofSealed.get(object) : undefined;
    }

    static set(object: object, value: Value): void {
      if (#value in object) object.#value = value;
      else if (Object.isExtensible(object)) new Table(object).#value = value;
      else hasSealed = ofSealed.set(object, value) === ofSealed;
    }
  };
}
