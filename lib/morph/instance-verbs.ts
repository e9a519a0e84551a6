import { DraftChangeset } from '../changeset/changeset';
import { stage } from '../changeset/stage';
import { runUpdate, runUpdateAsync, type Update } from '../changeset/update';
import type { Reader } from '../engine/contract';
import { readerOf } from '../engine/readers';
import { unwrap } from '../issues/errors';
import type { Issue, Result } from '../issues/issue';
import { Run } from '../issues/run';
import { INPUT } from '../plan/modes';
import type { Class, Dictionary } from '../values/objects';
import {
  type CallOptions,
  CAST_OPTIONS,
  checkCall,
  type Defaults,
  settingsOf,
  UPDATE_OPTIONS,
} from './call-options';
import { PlanCache } from './plan-cache';
import { CASTS, classFor, read, readAsync, VALIDATIONS } from './reading';

const UPDATES = new PlanCache({ mode: INPUT, updating: true }, readerOf);

type Patch<Outcome> = (instance: Dictionary, data: unknown, options?: CallOptions) => Outcome;

/** The verbs that start from an existing instance. */
export function instanceVerbs({ shape, settings }: Defaults): Dictionary {
  function readerFor(
    verb: string,
    cache: PlanCache<Reader>,
    instance: unknown,
    options?: CallOptions,
  ): Reader {
    checkCall(verb, options, UPDATE_OPTIONS);
    return cache.get(classFor(verb, instance, options), options, shape);
  }

  function fourForms(verb: string, copies: boolean): Patch<unknown>[] {
    const call: Patch<Update> = (target, data, options) => ({
      reader: readerFor(verb, UPDATES, target, options),
      target,
      data,
      settings: settingsOf(settings, options),
      copies,
    });
    const now: Patch<Result<Dictionary>> = (instance, data, options) =>
      runUpdate(call(instance, data, options));
    const later: Patch<Promise<Result<Dictionary>>> = async (instance, data, options) =>
      runUpdateAsync(call(instance, data, options));
    return [
      (instance, data, options) => unwrap(now(instance, data, options)),
      now,
      async (instance, data, options) => unwrap(await later(instance, data, options)),
      later,
    ];
  }

  const [update, tryUpdate, updateAsync, tryUpdateAsync] = fourForms('Morph.update', false);
  const [merge, tryMerge, mergeAsync, tryMergeAsync] = fourForms('Morph.merge', true);
  return {
    ...{ update, tryUpdate, updateAsync, tryUpdateAsync, merge, tryMerge, mergeAsync, tryMergeAsync },
    validate(instance: unknown, options?: CallOptions): Issue[] {
      const reader = readerFor('Morph.validate', VALIDATIONS, instance, options);
      const run = new Run(settingsOf(settings, options));
      read(reader, false, instance, run);
      return run.issues();
    },
    async validateAsync(instance: unknown, options?: CallOptions): Promise<Issue[]> {
      const reader = readerFor('Morph.validate', VALIDATIONS, instance, options);
      return (await readAsync(reader, false, instance, settingsOf(settings, options))).issues ?? [];
    },
    changeset(subject: Class | Dictionary, data: unknown, options?: CallOptions): DraftChangeset {
      const isNew = typeof subject === 'function';
      if (isNew) checkCall('Morph.changeset', options, CAST_OPTIONS);
      const reader = isNew
        ? CASTS.get(subject, options, shape)
        : readerFor('Morph.changeset', UPDATES, subject, options);
      const run = new Run(settingsOf(settings, options), true);
      return new DraftChangeset(
        stage(reader, data, isNew ? undefined : subject, run),
        reader.plan.schema,
        run.settings,
      );
    },
  };
}
