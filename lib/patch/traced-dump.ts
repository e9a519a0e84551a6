import type { Write, Writer } from '../engine/contract';
import { objectWriter } from '../engine/interpreted/write';
import { WriteRun } from '../engine/write-run';
import type { RunOptions } from '../issues/run';
import type { Plan } from '../plan/model';
import { writingPlanOf } from '../plan/visibility';
import { type Dictionary, isObject } from '../values/objects';

/** Stands around the writing of each instance, to note what it became or to write another in its place. */
export type Trace = (instance: Dictionary, plan: Plan, write: (instance: Dictionary) => unknown) => unknown;

/** The same value as `dump` gives. It is written by closures, since generated code has no place for a trace. */
export function tracedDump(root: Plan, instance: object, settings: RunOptions, trace: Trace): unknown {
  const writers = new Map<Plan, Writer>();
  const link = (plan: Plan): Writer => {
    const known = writers.get(plan);
    if (known) return known;
    let untraced: Write | undefined;
    const write: Write = (value, run, depth) => {
      const plain = (untraced ??= objectWriter(plan, link));
      // A plan with variants hands the instance on to one of them, which traces it.
      if (!isObject(value) || writingPlanOf(plan, value) !== plan) return plain(value, run, depth);
      return trace(value, plan, (shown) => plain(shown, run, depth));
    };
    const writer: Writer = { plan, write, interpret: write };
    writers.set(plan, writer);
    return writer;
  };
  return link(root).write(instance, new WriteRun(settings), 1);
}
