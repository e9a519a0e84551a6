import type { Run } from '../issues/run';
import { MorphSchemaError } from '../issues/errors';
import type { Sandbox } from '../sandbox/sandbox';
import { isRelation, type Schema } from '../schema/model';
import { newSandbox, previewInSandbox } from '../schema/preview';
import { peekField } from '../schema/relations';
import { schemaOfInstance } from '../schema/schema-of';
import { type Dictionary, toList } from '../values/objects';
import { sameMembers } from '../values/structure';
import { valuesOf } from './children';
import type { DependentRules } from './dependent-rules';
import type { Draft } from './draft';
import { reportIfNew } from './recheck';
import type { RulePreviews } from './rule-previews';

// A setter may write into a child, or add or remove one. The input says nothing of that, so no draft has it, and the
// object is validated as a whole, as its setters leave it in a sandbox.

/** Whether the setters left any relation with other children than the update gave it. */
function movedChildren(
  sandbox: Sandbox,
  { target, reader }: Draft,
  schema: Schema,
  changes: Dictionary,
  preview: Dictionary,
): boolean {
  const { orm } = reader.plan;
  return schema.fields.filter(isRelation).some((field) => {
    const given = Object.hasOwn(changes, field.property)
      ? changes[field.property]
      : peekField(target as Dictionary, field, schema, orm);
    const held = toList(peekField(preview, field, schema, orm));
    return !sameMembers(
      held.map((child) => sandbox.sourceOf(child) ?? child),
      toList(given),
    );
  });
}

/** The object after the update, or `undefined` if its setters leave its children alone or cannot run in a sandbox. */
function afterSetters(
  sandbox: Sandbox,
  draft: Draft,
  schema: Schema,
  previews: RulePreviews,
): Dictionary | undefined {
  const changes = valuesOf(draft, (child) => previews.of(child));
  try {
    const preview = previewInSandbox(
      sandbox,
      draft.target as Dictionary,
      schema,
      changes,
      draft.reader.plan.orm,
    );
    return sandbox.wrote || movedChildren(sandbox, draft, schema, changes, preview) ? preview : undefined;
  } catch (error) {
    // The constructor needs arguments, or a guard stands for a wrapper with private fields.
    if (error instanceof MorphSchemaError || (error as Error | undefined)?.name === 'TypeError')
      return undefined;
    throw error;
  }
}

export function reviewSetterEffects(
  draft: Draft,
  { reader, reachingSetters }: DependentRules,
  previews: RulePreviews,
  run: Run,
): unknown {
  const { target, entries = [] } = draft;
  const runsOne = entries.some((entry) => entry?.changed && reachingSetters.includes(entry.step.property));
  const schema = runsOne && target ? schemaOfInstance(target) : undefined;
  if (!schema || !target) return undefined;
  const sandbox = newSandbox();
  const later = afterSetters(sandbox, draft, schema, previews);
  if (!later) return undefined;
  const blockedInSetters = sandbox.blockedCalls;
  return reportIfNew(
    (object, own) => reader.read(object, own, 1),
    {
      reader,
      failed: [],
      // Both sides have guards, so that what a guard changes is the same on both.
      before: () => previewInSandbox(newSandbox(), target, schema, {}, draft.reader.plan.orm),
      after: () => later,
      wasHindered: () => sandbox.blockedCalls > blockedInSetters,
      skipsAsync: () => (previews.skippedAsync = true),
    },
    run,
  );
}
