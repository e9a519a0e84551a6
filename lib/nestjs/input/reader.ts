import type { Result } from '../../issues/issue';
import { mistake, within } from '../../issues/mistakes';
import { wrongType } from '../../issues/problem';
import type { CallOptions } from '../../morph/call-options';
import { isNothing } from '../../values/objects';
import { isBytesOrStream } from '../bytes';
import { asArgument } from '../graphql/arguments';
import type { ParameterMetadata } from '../host-types';
import { refuse } from '../refusal';
import { currentArguments } from '../request-context';
import type { Settings } from '../settings';
import { castParameter, failure, validateParameter } from './cast';
import { handOver, noteOn, seal } from './handover';
import { claimOn } from './claims';
import { refuseHiddenMorphChildren } from './morph-children';
import type { Target } from './target';
import { isOwnClass, labelOf, treatmentOf } from './treatment';

const NOT_BYTES = wrongType('bytes', 'binary data');

/** What `MorphModule` knows about the pipes that come after its own. */
export interface Foresight {
  /** A later pipe checks this parameter, though its type does not allow it. */
  isCovered(metadata: ParameterMetadata): boolean;
  /** Nest's own pipe for Standard Schemas is installed. */
  runsSchemas(): boolean;
}

/** The work of one `MorphPipe`. */
export class ParameterReader {
  foresight: Foresight | undefined;
  /** The settings of the pipes before this one, for a value that cannot carry a note. */
  outer: Settings | undefined;

  constructor(
    readonly settings: Settings,
    readonly target: Target | undefined,
    readonly selection: CallOptions,
  ) {}

  async read(value: unknown, given: ParameterMetadata): Promise<unknown> {
    // A custom decorator may give an instance that an earlier request cast, whose note is long out of date.
    const note = given.type === 'custom' ? undefined : noteOn(value);
    const raw = note ? note.raw : value;
    const settings = this.settings.over(note?.settings ?? this.outer);
    const pass = (result: unknown): unknown =>
      given.type === 'custom' ? result : handOver(result, { raw: result, settings });
    const claim = claimOn(given.metatype);
    if (claim && claim.reader !== this) return pass(raw);
    const metadata = claim ? { ...given, metatype: claim.type } : given;
    const { fallback } = settings.options;
    const targets = metadata.type === 'body' ? currentArguments() : undefined;
    const isErased = !isOwnClass(metadata.metatype);
    const named = this.target ?? (isErased ? targets?.get(metadata.data as string) : undefined);
    const declared = within(labelOf(metadata), () => treatmentOf(metadata, named, fallback));
    const treatment = targets ? asArgument(declared, metadata) : declared;
    // GraphQL has refused a missing argument that its schema demands.
    if (targets && treatment.kind === 'cast' && metadata.data && isNothing(raw)) return raw;
    const settle = (result: Result<unknown>, target?: Target): unknown =>
      result.ok
        ? handOver(result.value, { raw, settings, target })
        : refuse(result.issues, metadata.type, settings);

    switch (treatment.kind) {
      case 'pass':
        return pass(raw === undefined && this.takesWholeBody(metadata) ? {} : raw);
      case 'fallback':
        if (isOwnClass(metadata.metatype) && metadata.type !== 'custom')
          await refuseHiddenMorphChildren(metadata.metatype, fallback);
        return pass(await fallback?.transform(raw, metadata as never));
      case 'schema':
        if (this.foresight?.runsSchemas()) return raw;
        return settle(await validateParameter(raw, metadata, settings));
      case 'bytes':
        return raw === undefined || isBytesOrStream(raw)
          ? raw
          : settle(failure(NOT_BYTES, metadata, settings));
      case 'cast': {
        const { target } = treatment;
        // Casting again would run the user's functions twice.
        if (note?.settings === settings && this.wouldRepeat(note.target, target)) return value;
        return settle(
          await castParameter(
            raw,
            target,
            metadata,
            settings,
            this.selection,
            targets ? 'arguments' : 'input',
          ),
          target,
        );
      }
      case 'unchecked': {
        if (this.foresight?.isCovered(metadata)) return pass(raw);
        const message = `${labelOf(metadata)}: ${treatment.remedy}`;
        if (!treatment.erased) mistake(message);
        return raw === undefined || isBytesOrStream(raw) ? raw : seal({ raw, settings }, message);
      }
    }
  }

  private takesWholeBody({ type, data }: ParameterMetadata): boolean {
    return type === 'body' && !data && this.target?.many === false;
  }

  private wouldRepeat(done: Target | undefined, { element, many }: Target): boolean {
    return done?.element === element && done.many === many && Object.keys(this.selection).length === 0;
  }
}

const readers = new WeakMap<object, ParameterReader>();

export function registerReader(pipe: object, reader: ParameterReader): void {
  readers.set(pipe, reader);
}

/** The reader of a pipe, if it is a `MorphPipe`. */
export function readerOf(pipe: unknown): ParameterReader | undefined {
  return readers.get(pipe as object);
}
