import { checkAll, mistake, within } from '../../issues/mistakes';
import { refuseHiddenMorphChildren } from '../input/morph-children';
import { labelOf } from '../input/treatment';
import { rebuilds } from '../input/validation-pipe';
import type { Application, Modules } from '../nest';
import type { Review, Reviewed } from './review';

/** Looks at Nest's `ValidationPipe`s once they are made, and `useGlobalPipes` has had its turn. */
export class ValidationPipes {
  constructor(
    private readonly review: Review,
    private readonly modules: Modules,
    private readonly application: Application,
  ) {}

  async onModuleInit(): Promise<void> {
    checkAll(this.review.handlers.map((reviewed) => () => this.refuseLeftovers(reviewed)));
    for (const [target, pipe] of this.review.leftToNest) await refuseHiddenMorphChildren(target, pipe);
  }

  private refuseLeftovers({ handler, inputs }: Reviewed): void {
    for (const { metadata, pipes } of handler.parameters) {
      const plan = inputs.find((input) => input.metadata === metadata)?.plan;
      if (!plan) continue;
      const all = [...this.application.getGlobalPipes(), ...pipes.flatMap((pipe) => this.instancesOf(pipe))];
      if (!all.some((pipe) => rebuilds(pipe, metadata))) continue;
      within(`${handler.owner.name}.${handler.name}: ${labelOf(metadata)}`, () =>
        mistake(
          `a ValidationPipe would rebuild the Morph class ${plan.schema.name}, and could drop or change its fields. Remove the pipe, or make it the fallback: MorphModule.forRoot({ fallback: new ValidationPipe(options) }).`,
        ),
      );
    }
  }

  /** A decorator may name a pipe's class, and leave it to Nest to make. */
  private instancesOf(pipe: unknown): unknown[] {
    if (typeof pipe !== 'function') return [pipe];
    return [...this.modules.values()]
      .map(({ injectables }) => injectables.get(pipe))
      .flatMap((wrapper) =>
        wrapper?.isDependencyTreeStatic() && !wrapper.isTransient ? [wrapper.instance] : [],
      );
  }
}
