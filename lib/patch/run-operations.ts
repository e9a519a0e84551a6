import { leavesOf } from '../plan/model';
import { NOT_A_LIST, Problem } from '../issues/problem';
import { isPlainObject } from '../values/objects';
import { sameStructure } from '../values/structure';
import type { PatchDocument } from './document';
import { takesUnseen } from './fields';
import { type Operation, readOperation } from './operations';
import { indexFrom, memberOf, startsWith, valueAt } from './pointer';

const MAX_OPERATIONS = 1_000;
/** Each copy can double the document, so that thirty of them would fill any heap. */
const MAX_COPIED = 1_000_000;
/** What a value counts for besides its text. */
const VALUE_SIZE = 10;

const TOO_MANY = new Problem('too_large', `has more than ${MAX_OPERATIONS} operations`, {
  maxOperations: MAX_OPERATIONS,
});
const COPIES_TOO_MUCH = new Problem('too_large', 'copies too much', { maxCopied: MAX_COPIED });
const UNKNOWN_PATH = new Problem('unknown_path', 'names a path that does not exist');
const TEST_FAILED = new Problem('test_failed', 'tests for another value than there is');
const STALE = new Problem('stale', 'tests for a version that is out of date');

type Keys = readonly string[];

function sizeOf(value: unknown): number {
  const text = typeof value === 'string' ? value : isPlainObject(value) ? Object.keys(value).join('') : '';
  return VALUE_SIZE + text.length;
}

/** Carries out operations on a document. Each throws a `Problem` if it fails. */
class Editor {
  private copied = 0;

  constructor(private readonly document: PatchDocument) {}

  add({ path, value }: Operation): void {
    this.insert(path, this.given(value), true);
  }

  remove({ path }: Operation): void {
    this.take(path);
  }

  replace({ path, value }: Operation): void {
    const [holder, key] = this.placeOf(path);
    const origin = this.document.originOf(holder);
    // A field that is set but never shown is replaced whether or not it has a value, which must not be told.
    if (!origin || !takesUnseen(origin.plan, key)) this.find(path);
    if (path.length > 0 && Array.isArray(holder)) this.take(path);
    this.insert(path, this.given(value), true);
  }

  move({ from, path }: Operation): void {
    if (startsWith(path, from)) this.find(from);
    else this.insert(path, this.take(from), false);
  }

  copy({ from, path }: Operation): void {
    const copy = this.document.copy(this.find(from), (value) => {
      if ((this.copied += sizeOf(value)) > MAX_COPIED) throw COPIES_TOO_MUCH;
    });
    this.insert(path, copy, false);
  }

  test({ path, value }: Operation): void {
    const found = this.find(path);
    if (!sameStructure(found, value)) throw this.isVersion(path) ? STALE : TEST_FAILED;
    this.document.noteAllStated(found);
    if (path.length > 0) this.document.noteStated(...this.placeOf(path), true);
  }

  /** A copy, since later operations edit it and the patch is the caller's. */
  private given(value: unknown): unknown {
    const copy = this.document.copy(value);
    this.document.noteAllStated(copy);
    return copy;
  }

  private placeOf(path: Keys): [holder: unknown, key: string] {
    return [valueAt(this.document.root, path.slice(0, -1)), path[path.length - 1]];
  }

  private find(path: Keys): unknown {
    const value = valueAt(this.document.root, path);
    if (value === undefined) throw UNKNOWN_PATH;
    return value;
  }

  private take(path: Keys): unknown {
    const value = this.find(path);
    const [holder, key] = this.placeOf(path);
    if (Array.isArray(holder)) holder.splice(Number(key), 1);
    else Reflect.deleteProperty(holder as object, key);
    this.document.noteEdit(path.slice(0, -1));
    return value;
  }

  private insert(path: Keys, value: unknown, isStated: boolean): void {
    if (path.length === 0) return void (this.document.root = value);
    const [holder, key] = this.placeOf(path);
    if (Array.isArray(holder)) {
      const index = key === '-' ? holder.length : indexFrom(key);
      if (index === undefined || index > holder.length) throw UNKNOWN_PATH;
      holder.splice(index, 0, value);
    } else if (isPlainObject(holder) && key !== '__proto__') holder[key] = value;
    else throw UNKNOWN_PATH;
    this.document.noteStated(holder, key, isStated);
    this.document.noteEdit(path.slice(0, -1));
  }

  private isVersion(path: Keys): boolean {
    let node = this.document.root;
    return path.some((key, index) => {
      const leaves = this.document.originOf(node)?.plan.steps.flatMap(leavesOf);
      node = memberOf(node, key);
      return leaves?.some(({ lock, names }) => lock && sameStructure(names[0], path.slice(index)));
    });
  }
}

/** Stops at the first operation that fails, since those after it would mean something else. */
export function runOperations(document: PatchDocument, operations: unknown): Problem | undefined {
  if (!Array.isArray(operations)) return NOT_A_LIST;
  if (operations.length > MAX_OPERATIONS) return TOO_MANY;
  const editor = new Editor(document);
  for (let index = 0; index < operations.length; index++) {
    try {
      const operation = readOperation(operations[index]);
      if (operation instanceof Problem) throw operation;
      editor[operation.op](operation);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      return new Problem(error.code, error.message, { ...error.params, index }, { path: [index] });
    }
  }
  return undefined;
}
