import type { PathSegment, Result } from '../../issues/issue';
import type { Plan } from '../../plan/model';
import { detached } from '../../values/structure';
import type { ValidationError } from '../../validation-errors/tree';
import type { ParameterMetadata } from '../host-types';
import { completeOldDecorators } from '../internals/old-decorators';
import { observing } from '../internals/validation-pipe';
import { common } from '../nest';
import type { CompareOptions, Difference } from '../options';
import { currentHandlerName } from '../request-context';
import type { ParameterCast } from './cast';
import { declaredPath, pathsOfDifferences, pathsOfErrors } from './differences';
import { keyOf, labelOf } from './handling';

type Path = readonly PathSegment[];

const WHAT_DIFFERS: Readonly<Record<Difference['kind'], string>> = {
  refused: 'Morph would refuse what the old pipe accepts',
  accepted: 'Morph would accept what the old pipe refuses',
  value: 'Morph would give another value',
  error: 'Morph would throw',
};

/** What has been reported, by the option that asked for it. */
const reported = new WeakMap<CompareOptions, Set<string>>();
const completed = new WeakMap<Plan, Promise<void>>();

/** One parameter of one request, read by the old pipe and by Morph. */
export class Comparison {
  private readonly route: string;

  constructor(
    private readonly options: CompareOptions,
    private readonly cast: ParameterCast,
    private readonly metadata: ParameterMetadata,
  ) {
    this.route = currentHandlerName() ?? cast.target.element.name;
  }

  /** Gives or throws what the old pipe does. */
  async decide(raw: unknown): Promise<unknown> {
    const { plan } = this.cast;
    if (plan && !completed.has(plan)) completed.set(plan, completeOldDecorators(plan));
    await (plan && completed.get(plan));
    // First, since the old pipe changes its input.
    const own = await this.castCopy(raw);
    let errors: unknown[] = [];
    const pipe = observing(this.options.pipe, (found) => (errors = found));
    let value: unknown;
    try {
      value = await pipe.transform(raw, this.metadata as never);
    } catch (error) {
      if (own?.ok)
        this.report('accepted', errors.length > 0 ? pathsOfErrors(errors as ValidationError[]) : [[]]);
      throw error;
    }
    const offset = Number(keyOf(this.metadata) !== undefined);
    if (own?.ok) this.report('value', pathsOfDifferences(value, own.value));
    else if (own)
      this.report(
        'refused',
        own.issues.map(({ path }) => path.slice(offset)),
      );
    return value;
  }

  private async castCopy(raw: unknown): Promise<Result<unknown> | undefined> {
    try {
      return await this.cast.of(detached(raw));
    } catch {
      this.report('error', [[]]);
      return undefined;
    }
  }

  private report(kind: Difference['kind'], paths: readonly Path[]): void {
    const { options, route, metadata, cast } = this;
    const known = reported.get(options) ?? new Set();
    reported.set(options, known);
    const parameter = labelOf(metadata);
    for (const path of paths.map((each) => declaredPath(cast.plan, each).join('.'))) {
      const message = `${route}: ${parameter}${path && ` at ${path}`}: ${WHAT_DIFFERS[kind]}.`;
      if (known.has(message)) continue;
      known.add(message);
      void this.tell({ route, parameter, path, kind, message });
    }
  }

  /** A trial must not change an answer, so a failure of `report` is only logged. */
  private async tell(difference: Difference): Promise<void> {
    const logger = new common.Logger('MorphPipe');
    try {
      if (this.options.report) await this.options.report(difference);
      else logger.warn(difference.message);
    } catch (error) {
      logger.error(`"report" failed on: ${difference.message}`, (error as Error | undefined)?.stack);
    }
  }
}
