import { MorphSchemaError } from '../issues/errors';
import type { Sandbox } from '../sandbox/sandbox';
import { isRelation } from '../schema/model';
import { newSandbox } from '../schema/preview';
import { classOf, type Dictionary, hasOwnSetters, isObject, readProperty } from '../values/objects';
import { Copies, fieldsBehindSetters, refuseCopy } from './copies';
import { type Draft, draftsIn } from './draft';
import { constructorOf, Instances } from './instances';

// A merged copy is a real instance, so its constructor and its setters run. If one of them may be given an existing
// object, the whole merge is first tried in a sandbox, to learn whether it would change that object.

export interface Merged {
  readonly value: Dictionary;
  /** By the objects in it that are copies. */
  readonly originals: Copies['originals'];
}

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

/** A child that the input does not change is shared with the original, so a setter's write to it would be lost. */
function refuseLostWrites({ writes }: Sandbox): void {
  for (const [object, written] of writes) {
    // A reference back to the parent is meant to stay with the original.
    const isLost = (key: string): boolean =>
      !isObject(written[key]) && !Object.is(written[key], readProperty(object, key));
    const lost = Object.keys(written).find(isLost);
    if (lost !== undefined)
      refuseCopy(
        `${classOf(object)?.name}.${lost}`,
        'a setter changes it in an instance that the copy shares with the original',
      );
  }
}

/** The merge as the sandbox made it, or `undefined` if it is harmless and can be made outside. */
function tryInSandbox(draft: Draft, unchangedValues: readonly object[] = []): Merged | undefined {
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
    const isCausedByGuard = (error instanceof TypeError && sandbox.hasGuards) || sandbox.calls.blocked > 0;
    if (isCausedByGuard && !(error instanceof MorphSchemaError))
      refuseCopy(name, `${reason} (${(Object(error) as Error).message})`);
    throw error;
  }
  const { guardedValues } = sandbox;
  // A listener or a logger must not be called outside either, since it may change what the two share.
  const wrote = sandbox.wrote || sandbox.calls.blocked > 0;
  if (sandbox.calls.blockedQueries > 0 || guardedValues.some((value) => sandbox.hasChanged(value)))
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
  refuseLostWrites(sandbox);
  return { value: copy, originals: copies.originals };
}

/** A changed copy of a valid draft's target. No existing object is changed. */
export function merge(draft: Draft, instances: Instances): Merged {
  // The root is copied even if nothing in it changes.
  const needsTrial = draftsIn(draft).some((each) =>
    runsCodeOnExisting(each === draft ? { ...each, changed: true } : each),
  );
  const tried = needsTrial ? tryInSandbox(draft) : undefined;
  if (tried) return tried;
  const copies = new Copies(instances);
  return { value: copyRoot(draft, instances, copies), originals: copies.originals };
}
