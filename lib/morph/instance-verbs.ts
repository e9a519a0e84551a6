import { AS_COPY, type Ending, IN_PLACE, patch, patchAsync } from '../changeset/apply';
import { DraftChangeset } from '../changeset/changeset';
import { stage } from '../changeset/stage';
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

  function fourForms(verb: string, ending: Ending): Patch<unknown>[] {
    const now: Patch<Result<Dictionary>> = (instance, data, options) =>
      patch(
        readerFor(verb, UPDATES, instance, options),
        instance,
        data,
        settingsOf(settings, options),
        ending,
      );
    const later: Patch<Promise<Result<Dictionary>>> = async (instance, data, options) =>
      patchAsync(
        readerFor(verb, UPDATES, instance, options),
        instance,
        data,
        settingsOf(settings, options),
        ending,
      );
    return [
      (instance, data, options) => unwrap(now(instance, data, options)),
      now,
      async (instance, data, options) => unwrap(await later(instance, data, options)),
      later,
    ];
  }

  const [update, tryUpdate, updateAsync, tryUpdateAsync] = fourForms('Morph.update', IN_PLACE);
  const [merge, tryMerge, mergeAsync, tryMergeAsync] = fourForms('Morph.merge', AS_COPY);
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
