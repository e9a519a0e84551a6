import type { Plan } from '../plan/model';
import { ifAllowed } from './compiled/generate';
import { compileWriter } from './compiled/write';
import type { Write, Writer } from './contract';
import { objectWriter } from './interpreted/write';

class LazyWriter implements Writer {
  private bound: Write | undefined;

  constructor(readonly plan: Plan) {}

  get interpret(): Write {
    return (this.bound ??= objectWriter(this.plan, writerOf));
  }

  // A plan with variants only picks one of them, which leaves nothing to generate.
  write: Write = (object, run, depth) => {
    const generated = this.plan.choice
      ? undefined
      : ifAllowed(this.plan, () => compileWriter(this, writerOf));
    this.write = generated ?? this.interpret;
    return this.write(object, run, depth);
  };
}

const writers = new WeakMap<Plan, Writer>();

export function writerOf(plan: Plan): Writer {
  let writer = writers.get(plan);
  if (!writer) writers.set(plan, (writer = new LazyWriter(plan)));
  return writer;
}
