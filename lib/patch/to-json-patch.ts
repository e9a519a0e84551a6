import { DraftChangeset } from '../changeset/changeset';
import type { Changeset } from '../changeset/changeset-types';
import { type Draft, draftsIn } from '../changeset/draft';
import { Instances } from '../changeset/instances';
import { Previews } from '../changeset/previews';
import { RulePreviews } from '../changeset/rule-previews';
import { setterEffectsOf } from '../changeset/setter-effects';
import { throwSchemaError } from '../issues/schema-errors';
import type { CallOptions } from '../morph/call-options';
import { DUMPS } from '../morph/writing';
import type { Plan } from '../plan/model';
import { Selection } from '../plan/selection';
import { type Dictionary, isObject } from '../values/objects';
import { Differences } from './differences';
import type { PatchOperation } from './operations';
import { tracedDump } from './traced-dump';

/** The plan of a dump under the options that the draft was made with. */
function outputPlan({ reader: { plan } }: Draft): Plan {
  const { call, merged } = plan.planner;
  // The paths in `only` and `except` start at the root, and this may be a child's changeset.
  const isWhole = plan.selection === Selection.ALL && (call.only ?? call.except) !== undefined;
  const options = isWhole ? { ...call, only: undefined, except: undefined } : call;
  return DUMPS.get(plan.schema.target, options as CallOptions, merged).plan;
}

/**
 * The RFC 6902 operations that turn the dump of a changeset's target into its dump after `apply`. Call it
 * before `apply`. Throws `MorphError` if the changeset has issues.
 */
export function toJsonPatch<Instance extends object>(changeset: Changeset<Instance>): PatchOperation[] {
  if (!(changeset instanceof DraftChangeset)) return throwSchemaError('toJsonPatch needs a changeset.');
  const { applied, settings } = DraftChangeset.stateOf(changeset);
  if (applied)
    throwSchemaError('toJsonPatch: the changeset is applied, so the old dump is gone. Call it before apply.');
  const root = DraftChangeset.accepted(changeset);
  const plan = outputPlan(root);
  const made = new Instances(true);
  const effects = setterEffectsOf(root, made, false);
  const previews = effects.changed.size > 0 ? new RulePreviews(root, made, effects) : new Previews(made);
  const drafts = draftsIn(root);
  for (const draft of drafts) previews.accept(draft);

  // An unchanged object may refer to a changed one, which must then be shown as it will be.
  const shown = new Map<unknown, Dictionary>();
  const targets = new Map<unknown, Dictionary>();
  for (const draft of drafts) {
    if (!draft.changed || !draft.target) continue;
    shown.set(draft.target, previews.of(draft));
    targets.set(previews.of(draft), draft.target);
  }
  // So must one that a setter writes into.
  for (const object of effects.changed.keys()) {
    const preview = (previews as RulePreviews).view(object) as Dictionary;
    shown.set(object, preview);
    targets.set(preview, object as Dictionary);
  }

  const instances = new Map<unknown, unknown>();
  const dump = (object: Dictionary, isAfter: boolean): unknown =>
    tracedDump(plan, object, settings, (instance, _, write) => {
      const dumped = write((isAfter && shown.get(instance)) || instance);
      if (isObject(dumped)) instances.set(dumped, targets.get(instance) ?? instance);
      return dumped;
    });
  const after = dump(previews.of(root), true);
  if (!root.target) return [{ op: 'add', path: '', value: after }];
  const differences = new Differences(instances);
  differences.compare(dump(root.target, false), after, '');
  return differences.operations;
}
