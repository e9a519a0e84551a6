import type { Plan } from '../plan/model';
import { ifAllowed } from './compiled/generate';
import { compileReader } from './compiled/read-object';
import { compileValidator } from './compiled/validate';
import type { FieldSlot, Read, Reader } from './contract';
import { fieldSlot, objectReader } from './interpreted/read-object';

/** Binds and compiles on first use, which keeps cycles finite and spares the classes that a program never meets. */
class LazyReader implements Reader {
  private bound: FieldSlot[] | undefined;

  constructor(readonly plan: Plan) {}

  get slots(): readonly FieldSlot[] {
    return (this.bound ??= this.plan.steps.map((step) => fieldSlot(step, readerOf)));
  }

  readonly interpret: Read = objectReader(this, readerOf);

  read: Read = (record, run, depth) => {
    const { plan } = this;
    this.read =
      ifAllowed(plan, () => (plan.mode.inspects ? compileValidator(this) : compileReader(this, readerOf))) ??
      this.interpret;
    return this.read(record, run, depth);
  };
}

const readers = new WeakMap<Plan, Reader>();

export function readerOf(plan: Plan): Reader {
  let reader = readers.get(plan);
  if (!reader) readers.set(plan, (reader = new LazyReader(plan)));
  return reader;
}

/** A bad constant default is a mistake whether or not any data ever needs it. */
export function checkDefaults(plans: readonly Plan[]): void {
  for (const plan of plans) {
    for (const { fallback, index } of plan.steps)
      if (fallback.kind === 'constant') readerOf(plan).slots[index].fallback?.();
  }
}
