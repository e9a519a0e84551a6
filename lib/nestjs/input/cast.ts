import type { StandardSchemaV1 } from '@standard-schema/spec';
import { plainSchema } from '../../decorators/define-schema';
import { Field, ListOf } from '../../decorators/fields';
import type { Reader } from '../../engine/contract';
import { readerOf } from '../../engine/readers';
import type { Issue, PathSegment, Result } from '../../issues/issue';
import { createIssue, invalid, type Problem, REQUIRED } from '../../issues/problem';
import type { RunOptions } from '../../issues/run';
import { type CallOptions, settingsOf } from '../../morph/call-options';
import { CASTS, readAwaiting, tryRead } from '../../morph/reading';
import type { Plan } from '../../plan/model';
import type { Class, Dictionary } from '../../values/objects';
import { noteInput } from '../../validation-errors/origins';
import type { ParameterMetadata } from '../host-types';
import { type Direction, planOf } from '../plans';
import { currentContext } from '../request-context';
import type { Settings } from '../settings';
import { formBehind } from './bodies';
import { expandBrackets } from './brackets';
import { renamedFields, withInputNames } from './path-names';
import { isPrimitive, type Target } from './target';
import { keyOf } from './handling';

/** A primitive is read as the one field of a class, so that it follows the same rules as any field. */
const HOLDERS = { one: new WeakMap<Class, Class>(), many: new WeakMap<Class, Class>() };

function holderOf({ element, many }: Target): Class {
  const holders = many ? HOLDERS.many : HOLDERS.one;
  let holder = holders.get(element);
  if (!holder) {
    const [type, options] = [element as unknown as StringConstructor, { from: 'value' }];
    holder = plainSchema({ value: many ? ListOf(type, options) : Field(type, options) }, {});
    holders.set(element, holder);
  }
  return holder;
}

function pathOf(metadata: ParameterMetadata): PathSegment[] {
  const key = keyOf(metadata);
  return key ? [key] : [];
}

export function failure(problem: Problem, metadata: ParameterMetadata, settings: Settings): Result<never> {
  return { ok: false, issues: [createIssue(problem, pathOf(metadata), settings.options.messages)] };
}

/** The options of the call that casts a parameter. */
export function callFor({ type }: ParameterMetadata, selection: CallOptions): CallOptions {
  // A URL holds nothing but text, so `coerce: false` can only be meant for bodies.
  return type === 'query' || type === 'param' ? { ...selection, coerce: true } : selection;
}

type Outcome = Result<unknown> | Promise<Result<unknown>>;

/** The cast of one parameter of one handler, with all decided that does not depend on the request. */
export class ParameterCast {
  private readonly reader: Reader;
  private readonly runSettings: RunOptions;
  private readonly isPrimitive: boolean;
  private readonly key: string | undefined;
  private readonly renamed: readonly [string, string][];

  constructor(
    readonly target: Target,
    private readonly metadata: ParameterMetadata,
    private readonly settings: Settings,
    selection: CallOptions,
    direction: Direction,
  ) {
    this.isPrimitive = isPrimitive(target.element);
    this.key = keyOf(metadata);
    const call = callFor(metadata, selection);
    this.reader = this.isPrimitive
      ? CASTS.get(holderOf(target), call, settings.planOptions)
      : readerOf(planOf(target.element, direction, settings, call));
    this.renamed = metadata.type === 'param' && !this.key && this.plan ? renamedFields(this.plan) : [];
    // Each issue passes through here once, which is the place to give it its full path before it is reworded.
    const messages = (issue: Issue): string | undefined => {
      issue.path.splice(0, this.isPrimitive ? 1 : 0, ...pathOf(metadata));
      return settings.options.messages?.(issue);
    };
    this.runSettings = { ...settings.defaults.settings, messages };
  }

  /** `undefined` for a primitive. */
  get plan(): Plan | undefined {
    return this.isPrimitive ? undefined : this.reader.plan;
  }

  /** Lets the issues be worded as class-validator would have. */
  explain(issues: readonly Issue[], raw: unknown): void {
    const { plan, key, target } = this;
    if (plan && !target.many) noteInput(issues, { plan, raw: raw ?? {}, offset: key ? 1 : 0 });
  }

  /** Gives a promise only if there is something to wait for. */
  of(raw: unknown): Outcome {
    if (this.target.many && raw === undefined && this.metadata.type === 'body') return this.missing();
    if (this.isPrimitive) return this.ofPrimitive(raw);
    const { contextFor } = this.settings.options;
    if (!contextFor) return this.ofClass(raw, this.runSettings);
    return Promise.resolve(currentContext(contextFor)).then((context) =>
      this.ofClass(raw, settingsOf(this.runSettings, { context })),
    );
  }

  private ofPrimitive(raw: unknown): Result<unknown> {
    // It clears a value, which `undefined` would leave alone.
    if (raw === null && !this.target.many) return { ok: true, value: null };
    const result = tryRead<Dictionary>(this.reader, false, { value: raw }, this.runSettings);
    if (!result.ok) return result;
    const { value } = result.value;
    // A blank segment matches the route, and no handler expects that to leave its parameter undefined.
    const isBlankSegment = this.metadata.type === 'param' && raw !== undefined && value === undefined;
    return isBlankSegment ? this.missing() : { ok: true, value };
  }

  private ofClass(raw: unknown, runSettings: RunOptions): Outcome {
    const { reader, key } = this;
    const { many } = this.target;
    const given = key ? raw : this.wholeInput(raw);
    // Express leaves a missing body undefined. As an empty one, it gets an issue for each field that it lacks.
    const outcome = readAwaiting(reader, many, given !== undefined ? given : many ? [] : {}, runSettings);
    if (!key || raw !== undefined) return outcome;
    return Promise.resolve(outcome).then((result) => (result.ok ? result : this.missing()));
  }

  private wholeInput(raw: unknown): unknown {
    const { plan } = this.reader;
    if (this.metadata.type === 'query') return expandBrackets(raw, plan);
    if (this.metadata.type !== 'body') return withInputNames(raw, this.renamed);
    // A moved class must refuse what the old pipe did, such as a repeated key.
    const takesForm = !this.target.many && plan.source.kind === 'object' && !plan.schema.options.compat;
    return (takesForm && formBehind(raw, plan)) || raw;
  }

  private missing(): Result<never> {
    return failure(REQUIRED, this.metadata, this.settings);
  }
}

/** Runs the schema of Nest 12's `@Body({ schema })`, whichever library made it. */
export async function validateParameter(
  raw: unknown,
  metadata: ParameterMetadata,
  { options }: Settings,
): Promise<Result<unknown>> {
  const standard = (metadata.schema as StandardSchemaV1)['~standard'];
  const result = await standard.validate(raw);
  if (!result.issues) return { ok: true, value: result.value };
  const issues = Array.from(result.issues, (issue) => {
    const keys = Array.from(issue.path ?? [], (step) => (typeof step === 'object' ? step.key : step));
    const path = [...pathOf(metadata), ...keys.map((key) => (typeof key === 'symbol' ? String(key) : key))];
    const problem = standard.vendor === 'class-morph' ? issue : invalid(issue.message);
    return createIssue(problem as Problem, path, options.messages);
  });
  return { ok: false, issues };
}
