import { type Class, descriptorOf, lineageOf } from '../values/objects';

// A sandbox holds back what code does to the objects that it is given, but not what it does to a variable of its
// module. So the text of a function is read for signs of that, and for which calls it makes only for their effect.

const LITERALS = /\/\/.*|\/\*[^]*?\*\/|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"/g;
const NAME = '[A-Za-z_$][\\w$]*';
const MEMBERS = '(?:\\s*\\??\\.\\s*#?[\\w$]+|\\[[^\\]]*\\])*';
const CALL = new RegExp(`(?<![\\w$.#])(${NAME})(${MEMBERS})\\s*(?:\\?\\.)?\\((?=(\\s*this\\b)?)`, 'g');
const WRITE = new RegExp(
  `(?<![\\w$.#])(${NAME})${MEMBERS}\\s*(?:(?:[-+*/%]|\\?\\?|\\|\\||&&)?=(?![=>])|\\+\\+|--)|(?:\\+\\+|--)\\s*(${NAME})`,
  'g',
);
const DECLARATION =
  /^[^(=]*\([^)]*\)|\b(?:const|let|var)\s+(?:[[{][^=]*[\]}]|[\w$]+)|(?:\([^()]*\)|[\w$]+)\s*=>|\b(?:function|catch)\b[^(]*\([^)]*\)/g;
const STATEMENT_START = /(?:[;{})]|\belse|\bvoid|\bforEach\([^=]*=>)\s*$/;
const KEYWORDS = [
  'if',
  'for',
  'while',
  'switch',
  'catch',
  'function',
  'return',
  'super',
  'Object',
  'Reflect',
];
/** These are called for their effect, wherever they stand. */
const COMMAND = /^(?:emit|dispatch\w*|publish|send|next|push|add|set|delete|write|log|save|on)$/;

interface Call {
  /** The variable that it starts from. */
  readonly root: string;
  /** The name of the function or method. */
  readonly name: string;
  /** Its result is not used. */
  readonly isStatement: boolean;
  readonly isCommand: boolean;
  /** It is a compiler's helper or a WeakMap, which stores into the instance. */
  readonly storesInThis: boolean;
}

function textOf(code: object): string {
  return Function.prototype.toString.call(code).replace(LITERALS, "''");
}

function callsIn(text: string): Call[] {
  return [...text.matchAll(CALL)].map(({ 1: root, 2: members, 3: takesThis, index }) => {
    const name = /[\w$]+$/.exec(members)?.[0] ?? root;
    const isStatement = STATEMENT_START.test(text.slice(Math.max(index - 40, 0), index));
    const storesInThis =
      takesThis !== undefined && (root.startsWith('_') || /^\.(?:[gs]et|add)$/.test(members));
    return { root, name, isStatement, isCommand: isStatement || COMMAND.test(name), storesInThis };
  });
}

function variablesOf(text: string): string[] {
  return text.match(DECLARATION)?.join(' ').match(new RegExp(NAME, 'g')) ?? [];
}

function showsOutsideEffect(text: string, isThisOutside: boolean): boolean {
  if (/^async\b|\b__awaiter\b|\[native code\]/.test(text)) return true;
  const inside = new Set([...variablesOf(text), ...KEYWORDS, 'this']);
  if (isThisOutside) inside.delete('this');
  const isOutside = (name: string): boolean => !inside.has(name);
  return (
    callsIn(text).some(
      ({ root, isCommand, storesInThis }) => isCommand && !storesInThis && isOutside(root),
    ) || [...text.matchAll(WRITE)].some(([, before, after]) => isOutside(before ?? after))
  );
}

/** An arrow function has the `this` of the place where it was made, which no guard can replace. */
function isArrow(code: object): boolean {
  return /^(?:\([^)]*\)|[\w$]+)\s*=>/.test(textOf(code));
}

const effects = new WeakMap<object, boolean>();

/** Whether a function's own text writes to, or gives a command to, anything but its instance and its arguments. */
export function hasOutsideEffect(code: object): boolean {
  let found = effects.get(code);
  if (found === undefined) {
    const text = textOf(code);
    effects.set(code, (found = showsOutsideEffect(text, isArrow(code))));
  }
  return found;
}

/** The text of a class's constructor or private method, which cannot be had as a function. */
function memberTextOf(target: Class, name: string): string {
  const texts = lineageOf(target).map((ancestor) => {
    const text = textOf(ancestor);
    const start = new RegExp(`(?<=[{};]\\s*)(?:async\\s+)?${name}\\s*\\(`).exec(text)?.index;
    let [end, depth] = [start ?? text.length, 0];
    for (; end < text.length; end++) {
      if ('({'.includes(text[end])) depth++;
      else if (')}'.includes(text[end]) && --depth === 0 && text[end] === '}') break;
    }
    return start === undefined ? '' : text.slice(start, end + 1);
  });
  return texts.find((text) => showsOutsideEffect(text, false)) ?? texts.join(';');
}

/** Whether a field's initializer is such as `id = ++last`. Fields stand before the first method, and run with the constructor. */
function countsInAField(target: Class): boolean {
  const [fields] = textOf(target).split(/\([^)]*\)\s*\{/);
  return /\+\+|--/.test(fields);
}

/** The same as `hasOutsideEffect` for a member of a class, with all the members that it uses on this instance. */
export function leadsOutside(instance: object, target: Class, member: object | 'constructor'): boolean {
  const seen = new Set<string>();
  const leads = (code: object | string): boolean => {
    const text = typeof code === 'string' ? memberTextOf(target, code) : textOf(code);
    if (showsOutsideEffect(text, false)) return true;
    return (text.match(/(?<=\bthis\??\.)#?[\w$]+/g) ?? []).some((name) => {
      if (seen.has(name)) return false;
      seen.add(name);
      if (name.startsWith('#')) return leads(name);
      // An ORM puts accessors on the class, which the instance's own property hides.
      if (Object.hasOwn(instance, name)) return false;
      const { get, set, value } = descriptorOf(target.prototype, name) ?? {};
      return (
        name !== 'constructor' &&
        [get, set, value].some((used) => typeof used === 'function' && leads(used as object))
      );
    });
  };
  return leads(member) || (member === 'constructor' && lineageOf(target).some(countsInAField));
}

/** Stands for a function that is called through a variable, as one from a list is. */
export const UNNAMED = '';

/** The names of the methods that some code calls. */
export interface CalledNames {
  /** For their result. */
  readonly queries: ReadonlySet<string>;
  /** For their effect. */
  readonly commands: ReadonlySet<string>;
}

const called = new WeakMap<object, CalledNames>();

/** Of a class or a function. */
export function namesCalledIn(code: object): CalledNames {
  let names = called.get(code);
  if (names) return names;
  const text = textOf(code);
  const variables = new Set(variablesOf(text));
  const [queries, commands] = [new Set<string>(), new Set<string>()];
  for (const { root, name, isStatement, isCommand } of callsIn(text)) {
    const key = root === name && variables.has(name) ? UNNAMED : name;
    // A value's `add` or `set` gives a new value, so where its result is used it is neither.
    if (isStatement) commands.add(key);
    else if (!isCommand) queries.add(key);
  }
  called.set(code, (names = { queries, commands }));
  return names;
}
