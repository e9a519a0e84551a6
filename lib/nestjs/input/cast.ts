import type { StandardSchemaV1 } from '@standard-schema/spec';
import { plainSchema } from '../../decorators/define-schema';
import { Field, ListOf } from '../../decorators/fields';
import { readerOf } from '../../engine/readers';
import type { Issue, PathSegment, Result } from '../../issues/issue';
import { createIssue, invalid, type Problem, REQUIRED } from '../../issues/problem';
import { type CallOptions, settingsOf } from '../../morph/call-options';
import { readAsync } from '../../morph/reading';
import type { Class, Dictionary } from '../../values/objects';
import type { ParameterMetadata } from '../host-types';
import { type Direction, planOf } from '../plans';
import { currentContext } from '../request-context';
import type { Settings } from '../settings';
import { expandBrackets } from './brackets';
import { isPrimitive, type Target } from './target';
import { keyOf } from './treatment';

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

export async function castParameter(
  raw: unknown,
  target: Target,
  metadata: ParameterMetadata,
  settings: Settings,
  selection: CallOptions,
  direction: Direction,
): Promise<Result<unknown>> {
  const { element, many } = target;
  const primitive = isPrimitive(element);
  const call = callFor(metadata, selection);
  const plan = primitive ? undefined : planOf(element, direction, settings, call);
  if (many && raw === undefined && metadata.type === 'body') return failure(REQUIRED, metadata, settings);
  // Each issue passes through here once, which is the place to give it its full path before it is reworded.
  const messages = (issue: Issue): string | undefined => {
    issue.path.splice(0, primitive ? 1 : 0, ...pathOf(metadata));
    return settings.options.messages?.(issue);
  };
  const { contextFor } = settings.options;
  const context = plan && contextFor ? await currentContext(contextFor) : undefined;
  const options = { ...call, messages, context } as never;
  if (!plan) {
    const result = settings.morph.tryCast(holderOf(target), { value: raw }, options);
    if (!result.ok) return result;
    const { value } = result.value as Dictionary;
    // A blank segment matches the route, and no handler expects that to leave its parameter undefined.
    const isBlankSegment = metadata.type === 'param' && raw !== undefined && value === undefined;
    return isBlankSegment ? failure(REQUIRED, metadata, settings) : { ok: true, value };
  }
  const key = keyOf(metadata);
  const given = metadata.type === 'query' && !key ? expandBrackets(raw, plan) : raw;
  // Express leaves a missing body undefined. As an empty one, it gets an issue for each field that it lacks.
  const data = given !== undefined ? given : many ? [] : {};
  const result = await readAsync(readerOf(plan), many, data, settingsOf(settings.defaults.settings, options));
  return !result.ok && key && raw === undefined ? failure(REQUIRED, metadata, settings) : result;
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
