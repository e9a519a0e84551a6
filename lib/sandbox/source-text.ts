import { type Class, classMembersOf, descriptorOf, lineageOf } from '../values/objects';

// JavaScript cannot be asked what a setter stores, or whether a class has private fields, without running them.
// Their text tells in the common cases. Where it does not, a setter runs in the sandbox, and a class is known by the
// TypeError that its private fields throw.

/** `this.#total`, a compiler's helper for it, or a WeakMap by instance. */
const PRIVATE_STATE = /\.#[\w$]|[pP]rivate\w*\(\s*this\b|\.get\(this\)/;

export function usesPrivateState(code: object): boolean {
  return PRIVATE_STATE.test(Function.prototype.toString.call(code));
}

/** The private names in some code, as they are written or as a compiler passes them to its helper. */
function privateNamesIn(code: object | undefined): string[] {
  return (code && Function.prototype.toString.call(code).match(/#[\w$]+|(?<=\(this, ?)_[\w$]+/g)) ?? [];
}

export function sharePrivateState(first: object, second: object | undefined): boolean {
  return privateNamesIn(first).some((name) => privateNamesIn(second).includes(name));
}

const beyondSetters = new WeakMap<Class, boolean>();

/** Whether a class has private state that the setters of these, its fields, do not fill. */
export function hasPrivateStateBeyond(target: Class, properties: readonly string[]): boolean {
  if (!hasPrivateState(target)) return false;
  let found = beyondSetters.get(target);
  if (found === undefined) {
    const filled = properties.flatMap((key) => privateNamesIn(descriptorOf(target.prototype, key)?.set));
    const all = lineageOf(target).flatMap(privateNamesIn);
    // A minifier may have left no name to go by.
    beyondSetters.set(target, (found = all.length === 0 || all.some((name) => !filled.includes(name))));
  }
  return found;
}

const privateClasses = new WeakMap<Class, boolean>();

/** Whether instances have state that only the constructor can give them. */
export function hasPrivateState(target: Class): boolean {
  let found = privateClasses.get(target);
  if (found === undefined) {
    found = lineageOf(target).some(usesPrivateState);
    privateClasses.set(target, found);
  }
  return found;
}

export function setPrivateState(target: Class, found: boolean): void {
  privateClasses.set(target, found);
}

/** What a setter's text says about it. */
export interface SetterText {
  /** It stores its argument as it is, somewhere. */
  readonly keepsValue: boolean;
  /** The property that it always stores it in, if it uses no other of its instance. */
  readonly backing: string | undefined;
  /** It uses its instance for more than to assign one property, and so may write anywhere in it. */
  readonly usesOthers: boolean;
  /** The public properties of its instance that it assigns. */
  readonly assigns: readonly string[];
  /** It uses a member of its argument, or goes through it, and so may write there. */
  readonly opensValue: boolean;
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** A compiler turns `this.#total = value` into a call such as `set(this, _total, value)`. */
const STORE = /\bthis\s*\.\s*#?[\w$]+(?=\s*=(?!=))|(?<=[sS]et\w*\(\s*)this, ?[\w$]+/g;

function usesSeveralMembers(body: string): boolean {
  return new Set(body.match(STORE)).size > 1 || count(body, /\bthis\b/g) > count(body, STORE);
}

function readSetter(text: string): SetterText {
  const [, name, body = ''] = /^[^(]*\(\s*([\w$]+)\s*\)\s*\{([^]*)$/.exec(text) ?? [];
  const argument = `(?<![\\w$.#])${name?.replaceAll('$', '\\$')}`;
  const end = '\\s*(?:[;}]|\\n\\s*[^\\s.?[(+*/|&-])';
  const usesOthers = usesSeveralMembers(body);
  const assigns = body.match(/(?<=\bthis\s*\.\s*)[\w$]+(?=\s*=(?!=))/g) ?? [];
  const opensValue = new RegExp(`${argument}\\s*(?:[.[]|\\?\\.)|\\bof\\s+${argument}\\b`).test(body);
  if (!name || new RegExp(`${argument}\\s*(?:[-+*/?|&]*=(?![=>])|\\+\\+|--)`).test(body))
    return { keepsValue: false, backing: undefined, usesOthers, assigns, opensValue };
  const keepsValue = new RegExp(`(?:[^=!<>+*/-]=|[(,])\\s*${argument}(?:${end}|\\s*,\\s*"f"\\))`).test(body);
  const [, before = '', property] =
    new RegExp(`^((?:[^]*?[;}])??)\\s*this\\.([\\w$]+)\\s*=\\s*${argument}${end}`).exec(body) ?? [];
  const always = count(before, /\{/g) === count(before, /\}/g) && !/\breturn\b/.test(before);
  const uses = body.match(/\bthis\s*(?:\??\.\s*#?[\w$]+|\[)(?:\s*[-+*/?|&]*=(?!=))?/g) ?? [];
  const usesNoOther = uses.every((use) => use.replace(/\s*=$/, '') === `this.${property}`);
  const storesOnce = uses.filter((use) => use.endsWith('=')).length === 1;
  return {
    keepsValue,
    backing: always && usesNoOther && storesOnce ? property : undefined,
    usesOthers,
    assigns,
    opensValue,
  };
}

const setters = new WeakMap<object, SetterText>();

export function textOfSetter(setter: object): SetterText {
  let text = setters.get(setter);
  if (!text) setters.set(setter, (text = readSetter(Function.prototype.toString.call(setter))));
  return text;
}

const FIELD_READ =
  /(?<!\+\+|--|delete )\bthis\.#?[\w$]+(?![\w$]|\s*(?:[.[(`]|\?\.|\+\+|--|[-+*/%?|&^<>]*=(?!=)))/g;

/** Whether a method uses its instance only to read its fields, and calls nothing on them. */
export function onlyReads(method: object): boolean {
  const text = Function.prototype.toString.call(method);
  return !/\[native code\]|\bsuper\b/.test(text) && count(text, /\bthis\b/g) === count(text, FIELD_READ);
}

/** The properties that a method names on its instance. `undefined` if it may use the instance in any other way. */
export function propertiesUsedBy(method: object): string[] | undefined {
  const text = Function.prototype.toString.call(method);
  const names = text.match(/(?<=\bthis\.)[\w$]+/g) ?? [];
  const isPlain = !/\[native code\]|\bsuper\b/.test(text) && names.length === count(text, /\bthis\b/g);
  return isPlain ? names : undefined;
}

const CHANGE =
  /\bthis\.#?[\w$.]+(?:\[[^\]]*\])?\s*(?:[-+*/%?|&]*=(?!=)|\+\+|--)|(?:\+\+|--)this\.|[sS]et\w*\(\s*this\b|\bthis\.#?[\w$]+\.(?:push|pop|shift|unshift|splice|sort|clear|delete|set\w*)\(/;

export function changesItsInstance(method: object): boolean {
  return CHANGE.test(Function.prototype.toString.call(method));
}

const changingClasses = new WeakMap<Class, boolean>();

/** Whether a class has a setter, or a method that changes its instance. */
export function assignsToItself(target: Class): boolean {
  const changes = ([key, { set, value }]: [string, PropertyDescriptor]): boolean =>
    set !== undefined ||
    (key !== 'constructor' && typeof value === 'function' && changesItsInstance(value as object));
  let found = changingClasses.get(target);
  if (found === undefined) {
    found = classMembersOf(target).some(changes);
    changingClasses.set(target, found);
  }
  return found;
}

const cachingClasses = new WeakMap<Class, boolean>();

/** Whether a getter keeps its result, so that merely to read it changes the instance. */
export function hasCachingGetter(target: Class): boolean {
  let found = cachingClasses.get(target);
  if (found === undefined) {
    found = classMembersOf(target).some(([, { get }]) => get && changesItsInstance(get));
    cachingClasses.set(target, found);
  }
  return found;
}

/** Whether a call of it is over when it returns, and is made of JavaScript that guards can hold back. */
export function runsInPlace(method: object): boolean {
  return !/^async\b|\[native code\]|\b__awaiter\b/.test(Function.prototype.toString.call(method));
}
