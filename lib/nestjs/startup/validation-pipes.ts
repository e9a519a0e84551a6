import { checkAll, throwSchemaError, within } from '../../issues/schema-errors';
import { type Class, extendsClass } from '../../values/objects';
import { refuseHiddenMorphChildren } from '../input/morph-children';
import { labelOf } from '../input/handling';
import { rebuilds } from '../internals/validation-pipe';
import { type Application, common, core, type Modules } from '../nest';
import { transportOf } from './handlers';
import type { Review, Reviewed } from './review';

type Provider = ReturnType<Application['getGlobalRequestPipes']>[number];

/** Stands for one that cannot be made without a request, and whose options are therefore unknown. */
const UNKNOWN_VALIDATION_PIPE = Symbol('a request-scoped ValidationPipe');

/** Looks at Nest's `ValidationPipe`s once they are made, and `useGlobalPipes` has had its turn. */
export class ValidationPipes {
  private readonly scoped = new Map<Provider, unknown>();

  constructor(
    private readonly review: Review,
    private readonly modules: Modules,
    private readonly application: Application,
    private readonly injector: core.ModuleRef,
  ) {}

  async onModuleInit(): Promise<void> {
    const takingMorph = this.review.handlers.filter(({ inputs }) => inputs.some(({ plan }) => plan));
    for (const { handler } of takingMorph)
      for (const provider of this.providersOf(handler.parameters.flatMap(({ pipes }) => pipes)))
        if (!this.scoped.has(provider)) this.scoped.set(provider, await this.instanceOf(provider));
    checkAll(takingMorph.map((reviewed) => () => this.refuseLeftovers(reviewed)));
    for (const [target, pipe] of this.review.leftToNest) await refuseHiddenMorphChildren(target, pipe);
  }

  private refuseLeftovers({ handler, inputs }: Reviewed): void {
    for (const { metadata, pipes } of handler.parameters) {
      const plan = inputs.find((input) => input.metadata === metadata)?.plan;
      if (!plan) continue;
      const made = this.providersOf(pipes).map((provider) => this.scoped.get(provider));
      const all = [...this.application.getGlobalPipes(), ...pipes, ...made];
      if (!all.some((pipe) => pipe === UNKNOWN_VALIDATION_PIPE || rebuilds(pipe, metadata))) continue;
      within(`${handler.owner.name}.${handler.name}: ${labelOf(metadata, transportOf(handler))}`, () =>
        throwSchemaError(
          `a ValidationPipe would rebuild the Morph class ${plan.schema.name}, and could drop or change its fields. Remove the pipe, or make it the fallback: MorphModule.forRoot({ fallback: new ValidationPipe(options) }).`,
        ),
      );
    }
  }

  /** The pipes that Nest makes itself: those that a decorator names by their class, and the request-scoped global ones. */
  private providersOf(pipes: readonly unknown[]): Provider[] {
    const named = pipes
      .filter((pipe) => typeof pipe === 'function')
      .flatMap((pipe) =>
        [...this.modules.values()].flatMap(({ injectables }) => injectables.get(pipe) ?? []),
      );
    return [...this.application.getGlobalRequestPipes(), ...(named as Provider[])];
  }

  private async instanceOf(provider: Provider): Promise<unknown> {
    if (provider.isDependencyTreeStatic() && !provider.isTransient) return provider.instance;
    const isValidationPipe =
      !provider.inject && extendsClass(provider.metatype as Class, common.ValidationPipe);
    // What a factory makes is known only by running it.
    if (!isValidationPipe && !provider.inject) return undefined;
    try {
      const contextId = core.ContextIdFactory.create();
      this.injector.registerRequestByContextId({ headers: {} }, contextId);
      return await this.injector.resolve(provider.token, contextId, { strict: false });
    } catch {
      return isValidationPipe ? UNKNOWN_VALIDATION_PIPE : undefined;
    }
  }
}
