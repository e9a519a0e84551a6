import { type Dictionary, isThenable } from '../values/objects';

// A rule over several fields cannot be judged when a field that it relies on is not there: left out, invalid,
// or absent from a patch. Which fields a rule reads is known only by running it, so reading such a field ends it.

const UNKNOWN_FIELD = new Error('A rule read a field that is not known yet.');

/** Makes these properties of a throwaway object end any rule that reads them. */
export function withUnknownFields(object: Dictionary, properties: readonly string[]): Dictionary {
  for (const property of properties) {
    // MobX fixes its properties in place. The rule then sees the initial value there.
    Reflect.defineProperty(object, property, {
      enumerable: false,
      get() {
        throw UNKNOWN_FIELD;
      },
    });
  }
  return object;
}

/** What the rule answers, or `otherwise` if it read an unknown field. */
export function unlessUnknown(rule: () => unknown, otherwise: boolean): unknown {
  const recover = (error: unknown): boolean => {
    if (error !== UNKNOWN_FIELD) throw error;
    return otherwise;
  };
  try {
    const answer = rule();
    return isThenable(answer) ? Promise.resolve(answer).catch(recover) : answer;
  } catch (error) {
    return recover(error);
  }
}
