import { errorFor } from '../issues/errors';
import { throwSchemaError } from '../issues/schema-errors';
import { Problem, tooDeep } from '../issues/problem';
import type { RunOptions } from '../issues/run';
import { ignore, isThenable } from '../values/objects';
import type { Write } from './contract';
import type { LateValues } from './late-values';

/** An ordinary graph never gets this far, and so never pays for the watching. */
const UNWATCHED_VISITS = 100_000;
const MOST_VISITS_EACH = 100;

const TOO_TANGLED = new Problem(
  'too_large',
  'repeats the same objects too often to be written as a tree. Leave a relation out with "except"',
);

/** The state of writing one root object. */
export class WriteRun {
  /** The objects above the one being written, by depth from 1. Later entries are stale. */
  readonly ancestors: unknown[] = [undefined];
  private visits = 0;
  private watched: Set<unknown> | undefined = undefined;

  /** Without `late`, the call cannot wait. */
  constructor(
    readonly settings: RunOptions,
    readonly late?: LateValues,
  ) {}

  /** Writes what a function of the user's has given, now or once it is there. */
  whenThere(given: unknown, label: string, depth: number, write: Write): unknown {
    if (!isThenable(given)) return write(given, this, depth);
    if (!this.late) {
      Promise.resolve(given).catch(ignore);
      throwSchemaError(
        `${label} has an async "compute" or "serialize", which this call cannot wait for. Use Morph.dumpAsync.`,
      );
    }
    // This run will have moved on by then.
    const branch = new WriteRun(this.settings, this.late);
    for (let level = 1; level <= depth; level++) branch.ancestors[level] = this.ancestors[level];
    return this.late.add(given, (value) => write(value, branch, depth));
  }

  isAncestor(object: unknown, depth: number): boolean {
    for (let level = 1; level < depth; level++) if (this.ancestors[level] === object) return true;
    return false;
  }

  checkDepth(depth: number): void {
    if (depth > this.settings.maxDepth) this.refuse(tooDeep(this.settings.maxDepth));
  }

  /** Notes an object whose children come next. */
  descend(object: unknown, depth: number): void {
    this.ancestors[depth] = object;
    if (++this.visits > UNWATCHED_VISITS) this.watch(object);
  }

  refuse(problem: Problem): never {
    throw errorFor(problem, this.settings.messages);
  }

  /** Dropping references to ancestors ends every path, but objects that all know each other have n! paths. */
  private watch(object: unknown): void {
    const { size } = (this.watched ??= new Set()).add(object);
    if (this.visits > 2 * UNWATCHED_VISITS + size * MOST_VISITS_EACH) this.refuse(TOO_TANGLED);
  }
}
