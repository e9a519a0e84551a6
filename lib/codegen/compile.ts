import { type Code, join, js } from './code';

let allowed: boolean | undefined;
let serial = 0;

/** Asked once, and only when code is wanted: under a Content-Security-Policy the attempt itself is reported. */
export function canCompile(): boolean {
  if (allowed === undefined) {
    try {
      allowed = new Function('return true')() === true;
    } catch {
      allowed = false;
    }
  }
  return allowed;
}

/** Turns a function expression into the function. It can call the declarations in `helpers`. A refusal turns `canCompile` off. */
export function compile<Generated>(code: Code, helpers: readonly Code[] = []): Generated {
  const positions = new Map<unknown, number>();
  const body = join([...helpers, js`return ${code}`]).render((value) => {
    if (!positions.has(value)) positions.set(value, positions.size);
    return `$${positions.get(value)}`;
  });
  const constants = [...positions.values()].map(
    (position) => `const $${position} = references[${position}];`,
  );
  // V8 shares type feedback between functions of identical text; the serial number keeps classes apart.
  const source = `'use strict'; /* ${serial++} */ ${constants.join(' ')}\n${body}`;
  try {
    return new Function('references', source)([...positions.keys()]) as Generated;
  } catch (error) {
    // workerd allows it while a module loads, and refuses from then on.
    if ((error as Error).name === 'EvalError') allowed = false;
    throw error;
  }
}
