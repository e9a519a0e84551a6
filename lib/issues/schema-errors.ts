import { MorphSchemaError } from './errors';

export function throwSchemaError(message: string): never {
  throw new MorphSchemaError(message);
}

/** Lets a type or a rule complain without knowing which class and field it belongs to. */
export function within<Value>(place: string, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof MorphSchemaError)) throw error;
    return throwSchemaError(error.message.replace(/^/gm, () => `${place}: `));
  }
}

/** Runs every action, so that one error lists all the mistakes. */
export function checkAll(actions: readonly (() => unknown)[]): void {
  const messages: string[] = [];
  for (const action of actions) {
    try {
      action();
    } catch (error) {
      if (!(error instanceof MorphSchemaError)) throw error;
      messages.push(error.message);
    }
  }
  if (messages.length > 0) throwSchemaError(messages.join('\n'));
}

function editDistance(left: string, right: string): number {
  let row = Array.from({ length: right.length + 1 }, (_, index) => index);
  for (let line = 0; line < left.length; line++) {
    const next = [line + 1];
    for (let column = 0; column < right.length; column++) {
      const substitution = row[column] + (left[line] === right[column] ? 0 : 1);
      next.push(Math.min(substitution, row[column + 1] + 1, next[column] + 1));
    }
    row = next;
  }
  return row[right.length];
}

/** `unknown option "mni". Did you mean "min"?`, or the choices when none is close. */
export function unknownName(noun: string, name: string, known: readonly string[]): never {
  const distances = known.map((choice) =>
    editDistance(name.slice(0, 64).toLowerCase(), choice.toLowerCase()),
  );
  const least = Math.min(...distances);
  const remedy =
    least <= 2 ? `Did you mean "${known[distances.indexOf(least)]}"?` : `Use one of: ${known.join(', ')}.`;
  return throwSchemaError(`unknown ${noun} "${name}". ${remedy}`);
}
