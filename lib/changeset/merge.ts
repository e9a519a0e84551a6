import { MorphSchemaError } from '../issues/errors';
import { sameValue } from '../schema/equality';
import { isRelation, storedFields } from '../schema/model';
import { newSandbox } from '../schema/preview';
import { type Dictionary, hasOwnSetters, readProperty } from '../values/objects';
import { Copies, fieldsBehindSetters, refuseCopy } from './copies';
import { type Draft, draftsIn } from './draft';
import { constructorOf, Instances } from './instances';
import { setterEffectsOf } from './setter-effects';

// A merged copy is a real instance, so its constructor and its setters run. If one of them may be given an existing
// object, the whole merge is first tried in a sandbox, to learn whether it would change that object.

/** Whether a setter or a constructor might be given an existing object. */
function runsCodeOnExisting(draft: Draft): boolean {
  const { target, changed, reachesExisting } = draft;
  if (!changed || !reachesExisting) return false;
  if (!target) return true;
  const schema = constructorOf(draft);
  return schema
    ? schema.fields.some(isRelation)
    : hasOwnSetters(target) || fieldsBehindSetters(draft, target).length > 0;
}

function copyRoot(draft: Draft, instances: Instances, copies: Copies): Dictionary {
  if (!constructorOf(draft)) return copies.changed(draft, draft.target as Dictionary);
  return draft.changed ? (instances.of(draft, copies) as Dictionary) : instances.make(draft, copies);
}

/** The merge as the sandbox made it, or `undefined` if it is harmless and can be made outside. */
function tryInSandbox(draft: Draft, unchangedValues: readonly object[] = []): Dictionary | undefined {
  const { name } = draft.reader.plan.schema;
  const [sandbox, instances] = [newSandbox(), new Instances(true)];
  const copies = new Copies(instances, sandbox);
  unchangedValues.forEach(sandbox.exempt);
  const reason = 'a setter or a constructor reaches into an instance that the copy shares with the original';
  let copy: Dictionary;
  try {
    copy = copyRoot(draft, instances, copies);
  } catch (error) {
    // A guard has no private fields, and a blocked call gives nothing to go on with.
    const isCausedByGuard = (error instanceof TypeError && sandbox.hasGuards) || sandbox.blockedCalls > 0;
    if (isCausedByGuard && !(error instanceof MorphSchemaError))
      refuseCopy(name, `${reason} (${(Object(error) as Error).message})`);
    throw error;
  }
  const { wrote, guardedValues } = sandbox;
  if (sandbox.blockedCalls > 0 || guardedValues.some((value) => sandbox.hasChanged(value)))
    refuseCopy(name, reason);
  if (!wrote && sandbox.hasGuards) return undefined;
  // This copy is the result, so it must hold a Decimal itself and not its guard.
  if (guardedValues.length > 0 && unchangedValues.length === 0) return tryInSandbox(draft, guardedValues);
  // What `construct` and the setters of a new child have stored cannot be looked through for guards.
  if (
    wrote &&
    draftsIn(draft).some((each) => runsCodeOnExisting(each) && (!each.target || constructorOf(each)))
  )
    refuseCopy(name, reason);
  copies.finish();
  return copy;
}

/** A child that the input does not change is shared with the original, so a setter's write to its field would be lost. */
function refuseLostWrites(draft: Draft, instances: Instances): void {
  const { changed, given } = setterEffectsOf(draft, instances, true);
  const copied = new Set<unknown>(
    changed.size > 0 ? draftsIn(draft).map((each) => each.changed && each.target) : [],
  );
  for (const [object, { schema, values }] of changed) {
    if (copied.has(object) || given.has(object)) continue;
    const lost = storedFields(schema).find(
      (field) =>
        !isRelation(field) &&
        !sameValue(field.type, values[field.property], readProperty(object, field.property)),
    );
    if (lost)
      refuseCopy(
        `${schema.name}.${lost.property}`,
        'a setter changes it in an instance that the copy shares with the original',
      );
  }
}

/** A changed copy of a valid draft's target. No existing object is changed. */
export function merge(draft: Draft, instances: Instances): Dictionary {
  // The root is copied even if nothing in it changes.
  const needsTrial = draftsIn(draft).some((each) =>
    runsCodeOnExisting(each === draft ? { ...each, changed: true } : each),
  );
  const tried = needsTrial ? tryInSandbox(draft) : undefined;
  refuseLostWrites(draft, instances);
  return tried ?? copyRoot(draft, instances, new Copies(instances));
}
