import type { Run } from '../issues/run';
import type { Plan } from '../plan/model';
import type { WriteRun } from './write-run';

/** Returns a value, `undefined` for "absent", or a `NoValue`. `depth` is that of the object being read. */
export type Read = (raw: unknown, run: Run, depth: number) => unknown;

/** A place for one value: a field of a record, or an element of a container. */
export interface Slot<Where = unknown> {
  /** Reads the value, applies presence, and gives its issues their path. */
  read(raw: unknown, where: Where, run: Run, depth: number): unknown;
  /** The last two of those, for an outcome whose issues start at `mark`. */
  finish(outcome: unknown, mark: number, where: Where, run: Run): unknown;
  /** Gives the issues found since `mark` their path. */
  place(mark: number, where: Where, run: Run): void;
}

export interface FieldSlot extends Slot {
  /** The value alone: no presence, no path. */
  readonly value: Read;
  /** Makes the default, if there is one. */
  readonly fallback: (() => unknown) | undefined;
}

/** A plan, ready to run. */
export interface Reader {
  readonly plan: Plan;
  readonly slots: readonly FieldSlot[];
  /** Generated code where that is allowed, else `interpret`. */
  read: Read;
  /** Closures. Generated code hands them whatever is out of the ordinary. */
  readonly interpret: Read;
}

/** Returns the written form, or `undefined` to leave the value out. `depth` is that of the object being written. */
export type Write = (value: unknown, run: WriteRun, depth: number) => unknown;

export interface Writer {
  readonly plan: Plan;
  write: Write;
  readonly interpret: Write;
}

/** Finds the reader or the writer of another plan. */
export type Link<Bound> = (plan: Plan) => Bound;
