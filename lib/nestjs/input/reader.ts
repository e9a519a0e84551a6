import type { Result } from '../../issues/issue';
import { throwSchemaError, within } from '../../issues/schema-errors';
import { wrongType } from '../../issues/problem';
import type { CallOptions } from '../../morph/call-options';
import { isNothing, isObject } from '../../values/objects';
import { sideTable } from '../../values/side-table';
import { isBytesOrStream } from '../bytes';
import { asArgument } from '../graphql/arguments';
import { addOtherFields, forCast } from '../graphql/other-fields';
import type { ParameterMetadata } from '../host-types';
import { refuse } from '../bad-input';
import { currentArguments } from '../request-context';
import type { Settings } from '../settings';
import { failure, ParameterCast, validateParameter } from './cast';
import { Comparison } from './comparison';
import { withNote, noteOn, seal } from './pipe-notes';
import { markOn } from './own-pipe-marks';
import { refuseHiddenMorphChildren } from './morph-children';
import { noteRefused } from './parse-pipes';
import { isPrimitive, type Target } from './target';
import { isOwnClass, labelOf, type Handling, handlingOf } from './handling';

const NOT_BYTES = wrongType('bytes', 'binary data');

/** What `MorphModule` knows about the pipes that come after its own. */
export interface LaterPipes {
  /** A later pipe checks this parameter, though its type does not allow it. */
  isCovered(metadata: ParameterMetadata): boolean;
  /** Nest's own pipe for Standard Schemas is installed. */
  runsSchemas(): boolean;
}

/** What a pipe does with one parameter, which follows from the handler and not from the request. */
interface Decision {
  readonly metadata: ParameterMetadata;
  readonly settings: Settings;
  readonly targets: ReturnType<typeof currentArguments>;
  /** `undefined` if the parameter is left to a later `MorphPipe`. */
  readonly handling: Handling | undefined;
  readonly cast: ParameterCast | undefined;
}

const NO_DECISIONS: readonly Decision[] = [];

/** A type such as Number has one for each name that a parameter of it has, and they are searched in turn. */
const MOST_DECISIONS_FOR_A_TYPE = 64;

function conclude(
  result: Result<unknown>,
  raw: unknown,
  { metadata, settings, cast, targets }: Decision,
): unknown {
  if (result.ok && targets && cast) addOtherFields(result.value, raw, cast.target.element);
  if (result.ok) return withNote(result.value, { raw, settings, target: cast?.target });
  cast?.explain(result.issues, raw);
  const { exceptionFactory, errorHttpStatusCode } = settings.options;
  const refusal = refuse(result.issues, metadata.type, settings);
  // An application that has chosen its own answer to bad input gets that for every parameter.
  if (!isPrimitive(cast?.target.element) || exceptionFactory || errorHttpStatusCode) return refusal;
  return refusal.catch((error: object) => {
    noteRefused(error, { raw, metadata });
    throw error as Error;
  });
}

/** The work of one `MorphPipe`. */
export class ParameterReader {
  laterPipes: LaterPipes | undefined;
  /** The settings of the pipes before this one, for a value that cannot carry a note. */
  outer: Settings | undefined;
  /** The decisions to cast, by the parameter's type. */
  private readonly casts = new WeakMap<object, Decision[]>();

  constructor(
    readonly settings: Settings,
    readonly target: Target | undefined,
    readonly selection: CallOptions,
  ) {}

  read(value: unknown, given: ParameterMetadata): Promise<unknown> {
    try {
      return Promise.resolve(this.readNow(value, given));
    } catch (error) {
      return Promise.reject(error as Error);
    }
  }

  /** Gives the value, or a promise of it. */
  private readNow(value: unknown, given: ParameterMetadata): unknown {
    // A custom decorator may give an instance that an earlier request cast, whose note is long out of date.
    const note = given.type === 'custom' ? undefined : noteOn(value);
    const raw = note ? note.raw : value;
    const settings = this.settings.over(note?.settings ?? this.outer);
    const targets = given.type === 'body' ? currentArguments() : undefined;
    const decision = this.remembered(given, settings, targets) ?? this.decide(given, settings, targets);
    const { cast, metadata } = decision;
    if (!cast) return this.readOtherwise(raw, decision);
    // GraphQL has refused a missing argument that its schema demands.
    if (targets && metadata.data && isNothing(raw)) return raw;
    // Casting again would run the user's functions twice.
    if (note?.settings === settings && this.wouldRepeat(note.target, cast.target)) return value;
    const { compare } = settings.options;
    // The old pipe knows nothing of a class that this one is given by name, and would let it through unchecked.
    if (
      compare &&
      cast.target.element === metadata.metatype &&
      !cast.target.many &&
      metadata.type !== 'custom'
    )
      return new Comparison(compare, cast, metadata)
        .decide(raw)
        .then((decided) => withNote(decided, { raw, settings, target: cast.target }));
    const outcome = cast.of(targets && cast.plan ? forCast(raw, cast.target.element, cast.plan) : raw);
    return outcome instanceof Promise
      ? outcome.then((result) => conclude(result, raw, decision))
      : conclude(outcome, raw, decision);
  }

  private remembered(
    given: ParameterMetadata,
    settings: Settings,
    targets: Decision['targets'],
  ): Decision | undefined {
    for (const known of this.casts.get(given.metatype as object) ?? NO_DECISIONS) {
      const { type, data, schema } = known.metadata;
      if (
        type === given.type &&
        data === given.data &&
        schema === given.schema &&
        known.settings === settings &&
        known.targets === targets
      )
        return known;
    }
    return undefined;
  }

  private decide(given: ParameterMetadata, settings: Settings, targets: Decision['targets']): Decision {
    const mark = markOn(given.metatype);
    const metadata = { ...given, metatype: mark?.type ?? given.metatype };
    if (mark && mark.reader !== this)
      return { metadata, settings, targets, handling: undefined, cast: undefined };
    const named =
      this.target ?? (isOwnClass(metadata.metatype) ? undefined : targets?.get(metadata.data as string));
    const declared = within(labelOf(metadata), () => handlingOf(metadata, named, settings.options.fallback));
    const handling = targets ? asArgument(declared, metadata) : declared;
    const cast =
      handling.kind === 'cast'
        ? new ParameterCast(
            handling.target,
            metadata,
            settings,
            this.selection,
            targets ? 'arguments' : metadata.type === 'query' || metadata.type === 'param' ? 'text' : 'input',
          )
        : undefined;
    const decision = { metadata, settings, targets, handling, cast };
    if (cast && typeof given.metatype === 'function')
      this.casts.set(given.metatype, [
        decision,
        ...(this.casts.get(given.metatype) ?? []).slice(0, MOST_DECISIONS_FOR_A_TYPE),
      ]);
    return decision;
  }

  private async readOtherwise(raw: unknown, decision: Decision): Promise<unknown> {
    const { metadata, settings, handling } = decision;
    const { fallback } = settings.options;
    const pass = (result: unknown): unknown =>
      metadata.type === 'custom' ? result : withNote(result, { raw: result, settings });
    switch (handling?.kind) {
      case 'pass':
        return pass(raw === undefined && this.takesWholeBody(metadata) ? {} : raw);
      case 'fallback':
        if (isOwnClass(metadata.metatype) && metadata.type !== 'custom')
          await refuseHiddenMorphChildren(metadata.metatype, fallback);
        return pass(await fallback?.transform(raw, metadata as never));
      case 'schema':
        if (this.laterPipes?.runsSchemas()) return raw;
        return conclude(await validateParameter(raw, metadata, settings), raw, decision);
      case 'bytes':
        return raw === undefined || isBytesOrStream(raw)
          ? raw
          : conclude(failure(NOT_BYTES, metadata, settings), raw, decision);
      case 'unchecked': {
        if (this.laterPipes?.isCovered(metadata)) return pass(raw);
        const message = `${labelOf(metadata)}: ${handling.remedy}`;
        if (!handling.erased) throwSchemaError(message);
        return raw === undefined || isBytesOrStream(raw) ? raw : seal({ raw, settings }, message);
      }
      default:
        return pass(raw);
    }
  }

  private takesWholeBody({ type, data }: ParameterMetadata): boolean {
    return type === 'body' && !data && this.target?.many === false;
  }

  private wouldRepeat(done: Target | undefined, { element, many }: Target): boolean {
    return done?.element === element && done.many === many && Object.keys(this.selection).length === 0;
  }
}

const readers = sideTable<ParameterReader>();

export function registerReader(pipe: object, reader: ParameterReader): void {
  readers.set(pipe, reader);
}

/** The reader of a pipe, if it is a `MorphPipe`. */
export function readerOf(pipe: unknown): ParameterReader | undefined {
  return isObject(pipe) ? readers.get(pipe) : undefined;
}
