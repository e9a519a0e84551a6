import { DraftChangeset } from '../../changeset/changeset';
import type { Changeset } from '../../changeset/changeset-types';
import { stage } from '../../changeset/stage';
import { Run } from '../../issues/run';
import type { Class, Dictionary } from '../../values/objects';
import {
  BUILT_IN,
  type CallOptions,
  CAST_OPTIONS,
  checkCall,
  type MorphDefaults,
  settingsOf,
} from '../call-options';
import { CASTS } from '../reading';
import { updaterFor } from '../updating';
import type { Verbs } from '../signatures';

export function changesetWith(defaults: MorphDefaults): Verbs['changeset'] {
  return <Instance extends object>(
    subject: Class<Instance> | Instance,
    data: unknown,
    options?: CallOptions,
  ): Changeset<Instance> => {
    const isNew = typeof subject === 'function';
    if (isNew) checkCall('Morph.changeset', options, CAST_OPTIONS);
    const reader = isNew
      ? CASTS.get(subject as Class, options, defaults.planOptions)
      : updaterFor('Morph.changeset', subject, options, defaults).reader;
    const run = new Run(settingsOf(defaults.settings, options), true);
    const draft = stage(reader, data, isNew ? undefined : (subject as Dictionary), run);
    // The class knows fields by name alone. Their types are for the caller's compiler.
    return new DraftChangeset(draft, reader.plan.schema, run.settings) as unknown as Changeset<Instance>;
  };
}

/** Stages data for a new instance or for an update, to be validated further and then applied. */
export const changeset: Verbs['changeset'] = /* @__PURE__ */ changesetWith(BUILT_IN);
