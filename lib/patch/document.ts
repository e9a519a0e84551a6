import { tooDeep } from '../issues/problem';
import type { RunOptions } from '../issues/run';
import type { Plan } from '../plan/model';
import { type Dictionary, isObject, isPlainObject, writeProperty } from '../values/objects';
import { memberOf, valueAt } from './pointer';
import { tracedDump } from './traced-dump';

/** The instance that an object of the dump was written from. */
export interface Origin {
  readonly instance: Dictionary;
  /** The plan that wrote it. */
  readonly plan: Plan;
  readonly dumped: Dictionary;
}

/** A list or an object of JSON. */
function isNode(value: unknown): value is Dictionary {
  return Array.isArray(value) || isPlainObject(value);
}

/** The dump that operations edit. It knows which instance each of its objects is, wherever that is moved. */
export class PatchDocument {
  root: unknown;
  /** The dump as it was. It is never edited. */
  readonly dumped: Dictionary;
  private readonly origins = new Map<unknown, Origin>();
  /** From each node that began in the dump to its unedited twin. */
  private readonly twins = new Map<unknown, unknown>();
  private readonly edited = new Set<unknown>();
  /** The members whose values the sender spelled out, as against those that were only dumped or copied. */
  private readonly stated = new Map<unknown, Set<string>>();

  constructor(
    plan: Plan,
    root: object,
    private readonly settings: RunOptions,
  ) {
    this.dumped = tracedDump(plan, root, settings, (instance, writtenBy, write) => {
      const dumped = write(instance);
      if (isObject(dumped)) this.origins.set(dumped, { instance, plan: writtenBy, dumped });
      return dumped;
    }) as Dictionary;
    this.root = this.copy(this.dumped, (original, copy) => this.twins.set(copy, original));
  }

  /** Calls `visit` for each value in it. Throws a `Problem` if it is too deep. */
  copy(value: unknown, visit?: (original: unknown, copy: unknown) => void, depth = 0): unknown {
    if (!isNode(value)) {
      visit?.(value, undefined);
      return value;
    }
    this.checkDepth(depth);
    const copy = (Array.isArray(value) ? [] : {}) as Dictionary;
    visit?.(value, copy);
    for (const key of Object.keys(value)) writeProperty(copy, key, this.copy(value[key], visit, depth + 1));
    return copy;
  }

  /** The origins of all the instances in a value. Throws a `Problem` if it is too deep. */
  originsIn(value: unknown, found = new Set<Origin>(), depth = 0): Set<Origin> {
    if (!isNode(value)) return found;
    this.checkDepth(depth);
    const origin = this.originOf(value);
    if (origin) found.add(origin);
    for (const member of Object.values(value)) this.originsIn(member, found, depth + 1);
    return found;
  }

  originOf(node: unknown): Origin | undefined {
    return isNode(node) ? this.origins.get(this.twins.get(node)) : undefined;
  }

  originOfDumped(dumped: unknown): Origin | undefined {
    return this.origins.get(dumped);
  }

  /** Whether a node is that part of the dump, edited or not, and no replacement for it. */
  continues(node: unknown, dumped: unknown): boolean {
    return isNode(node) && dumped !== undefined && this.twins.get(node) === dumped;
  }

  isUntouched(value: unknown, dumped: unknown): boolean {
    return value === dumped || (this.continues(value, dumped) && !this.edited.has(value));
  }

  /** Notes an edit in the node at these keys, and so in all above it. */
  noteEdit(keys: readonly string[]): void {
    let node = this.root;
    this.edited.add(node);
    for (const key of keys) this.edited.add((node = memberOf(node, key)));
  }

  noteStated(holder: unknown, key: string, isStated: boolean): void {
    const keys = this.stated.get(holder) ?? new Set<string>();
    if (isStated) this.stated.set(holder, keys.add(key));
    else keys.delete(key);
  }

  noteAllStated(value: unknown): void {
    if (!isNode(value)) return;
    if (!Array.isArray(value)) this.stated.set(value, new Set(Object.keys(value)));
    for (const member of Object.values(value)) this.noteAllStated(member);
  }

  isStated(node: unknown, name: readonly string[]): boolean {
    return this.stated.get(valueAt(node, name.slice(0, -1)))?.has(name[name.length - 1]) === true;
  }

  /** `maxDepth` counts objects, and each may be in a list. */
  private checkDepth(depth: number): void {
    const { maxDepth } = this.settings;
    if (depth > 2 * maxDepth) throw tooDeep(maxDepth);
  }
}
