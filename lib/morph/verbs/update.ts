import { assignAll, type Assignment } from '../../changeset/commit';
import { runUpdate, runUpdateAsync, type Update } from '../../changeset/update';
import { unwrap } from '../../issues/errors';
import type { Result } from '../../issues/issue';
import { BUILT_IN, type CallOptions, type MorphDefaults, settingsOf } from '../call-options';
import type { UpdateOptions } from '../options';
import { updaterFor } from '../updating';

/** The verbs that change an instance, or a copy of it. */
export interface UpdateVerbs {
  /**
   * Changes an instance in place, all or nothing. What is absent from the data stays as it is.
   * @throws MorphError with every issue, if the data is bad.
   */
  update<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Instance;
  /** `update` with a result instead of a throw. */
  tryUpdate<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Result<Instance>;
  /** `update`, waiting for async rules. It then assigns only its own changes. */
  updateAsync<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Promise<Instance>;
  /** `tryUpdate`, waiting for async rules. */
  tryUpdateAsync<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Promise<Result<Instance>>;
  /** `update` on a copy. The original stays as it was, and children that did not change are shared. */
  merge<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Instance;
  /** `merge` with a result instead of a throw. */
  tryMerge<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Result<Instance>;
  /** `merge`, waiting for async rules. */
  mergeAsync<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Promise<Instance>;
  /** `tryMerge`, waiting for async rules. */
  tryMergeAsync<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Promise<Result<Instance>>;
}

/** Deeper input is left to drafts, which know what to do about a cycle or a full stack. */
const DEEPEST_LISTING = 8;

function callOf<Instance extends object>(
  verb: 'update' | 'merge',
  target: Instance,
  data: unknown,
  options: CallOptions | undefined,
  defaults: MorphDefaults,
): Update<Instance> {
  const { reader } = updaterFor(`Morph.${verb}`, target, options, defaults);
  return { reader, target, data, settings: settingsOf(defaults.settings, options), copies: verb === 'merge' };
}

function updateNow<Instance extends object>(
  target: Instance,
  data: unknown,
  options: CallOptions | undefined,
  defaults: MorphDefaults,
): Result<Instance> {
  const { compiled, reader } = updaterFor('Morph.update', target, options, defaults);
  const settings = settingsOf(defaults.settings, options);
  const assignments: Assignment[] = [];
  if (!compiled.list(data, target, assignments, Math.min(settings.maxDepth, DEEPEST_LISTING) - 1))
    return runUpdate({ reader, target, data, settings, copies: false });
  assignAll(assignments);
  return { ok: true, value: target };
}

function mergeNow<Instance extends object>(
  target: Instance,
  data: unknown,
  options: CallOptions | undefined,
  defaults: MorphDefaults,
): Result<Instance> {
  return runUpdate(callOf('merge', target, data, options, defaults));
}

export function updateWith(defaults: MorphDefaults): UpdateVerbs['update'] {
  return (instance, data, options) => unwrap(updateNow(instance, data, options, defaults));
}

export function tryUpdateWith(defaults: MorphDefaults): UpdateVerbs['tryUpdate'] {
  return (instance, data, options) => updateNow(instance, data, options, defaults);
}

export function updateAsyncWith(defaults: MorphDefaults): UpdateVerbs['updateAsync'] {
  return async (instance, data, options) =>
    unwrap(await runUpdateAsync(callOf('update', instance, data, options, defaults)));
}

export function tryUpdateAsyncWith(defaults: MorphDefaults): UpdateVerbs['tryUpdateAsync'] {
  return async (instance, data, options) =>
    runUpdateAsync(callOf('update', instance, data, options, defaults));
}

export function mergeWith(defaults: MorphDefaults): UpdateVerbs['merge'] {
  return (instance, data, options) => unwrap(mergeNow(instance, data, options, defaults));
}

export function tryMergeWith(defaults: MorphDefaults): UpdateVerbs['tryMerge'] {
  return (instance, data, options) => mergeNow(instance, data, options, defaults);
}

export function mergeAsyncWith(defaults: MorphDefaults): UpdateVerbs['mergeAsync'] {
  return async (instance, data, options) =>
    unwrap(await runUpdateAsync(callOf('merge', instance, data, options, defaults)));
}

export function tryMergeAsyncWith(defaults: MorphDefaults): UpdateVerbs['tryMergeAsync'] {
  return async (instance, data, options) =>
    runUpdateAsync(callOf('merge', instance, data, options, defaults));
}

/** Changes an instance in place, all or nothing. */
export const update = /* @__PURE__ */ updateWith(BUILT_IN);

/** `update` with a result instead of a throw. */
export const tryUpdate = /* @__PURE__ */ tryUpdateWith(BUILT_IN);

/** `update`, waiting for async rules. */
export const updateAsync = /* @__PURE__ */ updateAsyncWith(BUILT_IN);

/** `tryUpdate`, waiting for async rules. */
export const tryUpdateAsync = /* @__PURE__ */ tryUpdateAsyncWith(BUILT_IN);

/** `update` on a copy. */
export const merge = /* @__PURE__ */ mergeWith(BUILT_IN);

/** `merge` with a result instead of a throw. */
export const tryMerge = /* @__PURE__ */ tryMergeWith(BUILT_IN);

/** `merge`, waiting for async rules. */
export const mergeAsync = /* @__PURE__ */ mergeAsyncWith(BUILT_IN);

/** `tryMerge`, waiting for async rules. */
export const tryMergeAsync = /* @__PURE__ */ tryMergeAsyncWith(BUILT_IN);
