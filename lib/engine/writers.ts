import type { Plan } from '../plan/model';
import { compileWriter } from './compiled/write';
import type { Write, Writer } from './contract';
import { objectWriter } from './interpreted/write';
import { generates } from './readers';

class LazyWriter implements Writer {
  private bound: Write | undefined;

  constructor(readonly plan: Plan) {}

  get interpret(): Write {
    return (this.bound ??= objectWriter(this.plan, writerOf));
  }

  // A plan with variants only picks one of them, which leaves nothing to generate.
  write: Write = (object, trail, depth) => {
    this.write = !this.plan.choice && generates(this.plan) ? compileWriter(this, writerOf) : this.interpret;
    return this.write(object, trail, depth);
  };
}

const writers = new WeakMap<Plan, Writer>();

export function writerOf(plan: Plan): Writer {
  let writer = writers.get(plan);
  if (!writer) writers.set(plan, (writer = new LazyWriter(plan)));
  return writer;
}
