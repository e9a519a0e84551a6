import { assignAll, type Assignment } from '../../changeset/rollback';
import { runUpdate, runUpdateAsync, type Update } from '../../changeset/update';
import { unwrap } from '../../issues/errors';
import type { Result } from '../../issues/issue';
import { BUILT_IN, type CallOptions, type MorphDefaults, settingsOf } from '../call-options';
import { updaterFor } from '../updating';
import type { Verbs } from '../signatures';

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

export function updateWith(defaults: MorphDefaults): Verbs['update'] {
  return (instance, data, options) => unwrap(updateNow(instance, data, options, defaults));
}

export function tryUpdateWith(defaults: MorphDefaults): Verbs['tryUpdate'] {
  return (instance, data, options) => updateNow(instance, data, options, defaults);
}

export function updateAsyncWith(defaults: MorphDefaults): Verbs['updateAsync'] {
  return async (instance, data, options) =>
    unwrap(await runUpdateAsync(callOf('update', instance, data, options, defaults)));
}

export function tryUpdateAsyncWith(defaults: MorphDefaults): Verbs['tryUpdateAsync'] {
  return async (instance, data, options) =>
    runUpdateAsync(callOf('update', instance, data, options, defaults));
}

export function mergeWith(defaults: MorphDefaults): Verbs['merge'] {
  return (instance, data, options) => unwrap(mergeNow(instance, data, options, defaults));
}

export function tryMergeWith(defaults: MorphDefaults): Verbs['tryMerge'] {
  return (instance, data, options) => mergeNow(instance, data, options, defaults);
}

export function mergeAsyncWith(defaults: MorphDefaults): Verbs['mergeAsync'] {
  return async (instance, data, options) =>
    unwrap(await runUpdateAsync(callOf('merge', instance, data, options, defaults)));
}

export function tryMergeAsyncWith(defaults: MorphDefaults): Verbs['tryMergeAsync'] {
  return async (instance, data, options) =>
    runUpdateAsync(callOf('merge', instance, data, options, defaults));
}

/** Changes an instance in place, all or nothing. */
export const update: Verbs['update'] = /* @__PURE__ */ updateWith(BUILT_IN);

/** `update` with a result instead of a throw. */
export const tryUpdate: Verbs['tryUpdate'] = /* @__PURE__ */ tryUpdateWith(BUILT_IN);

/** `update`, waiting for async rules. */
export const updateAsync: Verbs['updateAsync'] = /* @__PURE__ */ updateAsyncWith(BUILT_IN);

/** `tryUpdate`, waiting for async rules. */
export const tryUpdateAsync: Verbs['tryUpdateAsync'] = /* @__PURE__ */ tryUpdateAsyncWith(BUILT_IN);

/** `update` on a copy. */
export const merge: Verbs['merge'] = /* @__PURE__ */ mergeWith(BUILT_IN);

/** `merge` with a result instead of a throw. */
export const tryMerge: Verbs['tryMerge'] = /* @__PURE__ */ tryMergeWith(BUILT_IN);

/** `merge`, waiting for async rules. */
export const mergeAsync: Verbs['mergeAsync'] = /* @__PURE__ */ mergeAsyncWith(BUILT_IN);

/** `tryMerge`, waiting for async rules. */
export const tryMergeAsync: Verbs['tryMergeAsync'] = /* @__PURE__ */ tryMergeAsyncWith(BUILT_IN);
