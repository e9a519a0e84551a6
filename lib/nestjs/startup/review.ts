import { checkAll, throwSchemaError, within } from '../../issues/schema-errors';
import type { Plan } from '../../plan/model';
import { isDeclared } from '../../schema/declarations';
import type { Class } from '../../values/objects';
import { asArgument } from '../graphql/arguments';
import type { ParameterMetadata } from '../host-types';
import { callFor } from '../input/cast';
import { markedType } from '../input/own-pipe-marks';
import { readerOf } from '../input/reader';
import { isPrimitive, type Target } from '../input/target';
import { isOwnClass, labelOf, handlingOf } from '../input/handling';
import { isValidationPipe, itemCheckOf, skips } from '../internals/validation-pipe';
import { common, NEST } from '../nest';
import { settingsOf } from '../output/scope';
import { interceptorsOf, serializerOf } from '../output/serializer';
import { planOf } from '../plans';
import type { Settings } from '../settings';
import { type Handler, type Parameter, parameterTypesOf, transportOf } from './handlers';

/** A value on the wire. A primitive has no plan. */
export interface Payload extends Target {
  readonly plan: Plan | undefined;
}

export interface Input extends Payload {
  readonly metadata: ParameterMetadata;
}

/** What Morph reads and writes for one handler. */
export interface Reviewed {
  readonly handler: Handler;
  readonly inputs: readonly Input[];
  /** What `@Serialize` names. */
  readonly output: Payload | undefined;
  readonly outputSettings: Settings;
}

/** `ParseArrayPipe` names the class of a list as well, but runs only class-validator on it. */
function checksItems(pipe: unknown): boolean {
  const items = itemCheckOf(pipe)?.items;
  return items !== undefined && !isDeclared(items);
}

/** Whether a pipe may check a value of no class, as one for another library's schemas does. */
function mayCheck(pipe: unknown, metadata: ParameterMetadata): boolean {
  const isIdle = pipe === common.ValidationPipe || pipe instanceof common.DefaultValuePipe;
  return !isIdle && !skips(pipe, metadata);
}

/** Goes over every handler before the first request, so that a mistake stops the application from starting. */
export class Review {
  readonly handlers: Reviewed[] = [];
  /** The classes that class-validator checks, each with the pipe that runs it. */
  readonly leftToNest = new Map<Class, unknown>();
  /** The parameters whose type is of no use, and which a pipe after the global one checks. */
  private readonly covered: ParameterMetadata[] = [];

  constructor(
    handlers: readonly Handler[],
    private readonly settings: Settings,
  ) {
    checkAll(
      handlers.map(
        (handler) => () => within(`${handler.owner.name}.${handler.name}`, () => this.add(handler)),
      ),
    );
  }

  isCovered({ type, data, metatype }: ParameterMetadata): boolean {
    return this.covered.some(
      (other) => other.type === type && other.data === data && other.metatype === metatype,
    );
  }

  private add(handler: Handler): void {
    const inputs = handler.parameters.flatMap(
      (parameter) =>
        within(labelOf(parameter.metadata, transportOf(handler)), () => this.inputOf(handler, parameter)) ??
        [],
    );
    const outputSettings = interceptorsOf(handler.owner, handler.method).reduce<Settings>(
      (outer, interceptor) => settingsOf(interceptor)?.over(outer) ?? outer,
      this.settings,
    );
    const serializer = serializerOf(handler.owner, handler.method);
    const output = serializer && {
      ...serializer.target,
      plan: planOf(serializer.target.element, 'output', outputSettings, serializer.options),
    };
    this.handlers.push({ handler, inputs, output, outputSettings });
  }

  private inputOf(handler: Handler, { index, metadata, pipes, ownPipes }: Parameter): Input | undefined {
    const readers = pipes.map(readerOf).filter((reader) => reader !== undefined);
    let settings = this.settings;
    for (const reader of readers) {
      reader.outer = settings;
      settings = reader.settings.over(settings);
    }
    const last = readers.at(-1);
    const { fallback } = settings.options;
    const isArgument = transportOf(handler) === 'graphql';
    const declared = handlingOf(metadata, last?.target, fallback);
    const handling = isArgument ? asArgument(declared, metadata) : declared;
    if (handling.kind === 'unchecked') {
      // One value of a query is text, which a pipe of any kind may turn into an id or an entity.
      const isConverted = metadata.type === 'query' && !!metadata.data && ownPipes.length > 0;
      // An application that is still moving over keeps the pipes of its own.
      const isKept =
        isValidationPipe(fallback) &&
        metadata.metatype === Object &&
        pipes.some((pipe) => mayCheck(pipe, metadata));
      if (last || !(isConverted || isKept || ownPipes.some(checksItems))) throwSchemaError(handling.remedy);
    }
    if (handling.kind === 'fallback' && isOwnClass(metadata.metatype))
      this.leftToNest.set(metadata.metatype, fallback);
    for (const check of ownPipes.filter(checksItems).map(itemCheckOf))
      if (check && isOwnClass(check.items)) this.leftToNest.set(check.items, check.validationPipe);
    if (last && isOwnClass(metadata.metatype)) this.mark(handler, index, metadata.metatype, last);
    else if (last || handling.kind === 'unchecked') this.covered.push(metadata);
    if (handling.kind !== 'cast') return undefined;
    const { element } = handling.target;
    const call = callFor(metadata, last?.selection ?? {});
    const plan = isPrimitive(element)
      ? undefined
      : planOf(element, isArgument ? 'arguments' : 'input', settings, call);
    return { ...handling.target, plan, metadata };
  }

  private mark({ owner, name }: Handler, index: number, type: Class, reader: object): void {
    const types = parameterTypesOf(owner, name).with(index, markedType({ type, reader }));
    Reflect.defineMetadata(NEST.parameterTypes, types, owner.prototype, name);
  }
}
