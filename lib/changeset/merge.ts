import { mistake } from '../issues/mistakes';
import type { Sandbox } from '../sandbox/sandbox';
import { sameValue } from '../schema/equality';
import { type Field, instantiate, isRelation, type Schema } from '../schema/model';
import { introduce, isBoundFunction, newSandbox, storedValues } from '../schema/preview';
import { accessTo, peekField, unwrapProperty } from '../schema/relations';
import { schemaOfInstance } from '../schema/schema-of';
import {
  classOf,
  descriptorOf,
  type Dictionary,
  enumerableKeys,
  isPlainObject,
  isThenable,
  putProperty,
  toList,
} from '../values/objects';
import { sameMembers } from '../values/structure';
import { valuesOf } from './children';
import { type Draft, draftsIn } from './draft';
import { constructorOf, Instances, type Making } from './instances';

// Unlike a preview, a merged copy is a real instance: its constructor and its setters run. If one of them is given an
// existing object, the whole merge is first tried in a sandbox, to learn whether it would change that object.

function refuseCopy(place: string, reason: string): never {
  return mistake(
    `${place}: ${reason}, so no faithful copy can be made. Use Morph.update, or for an entity the "orm" option.`,
  );
}

function refuseField({ owner, property }: Field): never {
  return refuseCopy(
    `${owner.name}.${property}`,
    'its setter changes the value or writes into a shared instance',
  );
}

/** The fields that an object's class keeps behind a setter, whichever class declares them. */
function fieldsBehindSetters(original: object, schemas: readonly Schema[]): Field[] {
  const fields = new Map(
    schemas.flatMap((schema) => schema.fields.map((field) => [field.property, field] as const)),
  );
  return [...fields.values()].filter(
    ({ property }) => !Object.hasOwn(original, property) && descriptorOf(original, property)?.set,
  );
}

function schemasOf({ reader }: Draft, original: object): Schema[] {
  return [reader.plan.schema, schemaOfInstance(original) ?? reader.plan.schema];
}

/** Copies the existing objects that change. */
export class Copies implements Making {
  /** What can be done only once the guards are gone. */
  private readonly lastSteps: (() => void)[] = [];
  private readonly copies = new Set<unknown>();

  constructor(
    private readonly instances: Instances,
    readonly sandbox?: Sandbox,
  ) {}

  changed(draft: Draft, original: Dictionary): Dictionary {
    const [schema, own] = schemasOf(draft, original);
    const changes = valuesOf(draft, (child) => this.instances.of(child, this));
    const target = isPlainObject(original) ? schema.plain && schema.target : classOf(original);
    const copy = target ? instantiate(target) : {};
    const behindSetters = fieldsBehindSetters(original, [schema, own]);
    const take = this.taker(draft, original, copy, changes, behindSetters.length > 0);

    for (const key of enumerableKeys(copy))
      if (!Object.hasOwn(original, key)) Reflect.deleteProperty(copy, key);
    for (const key of enumerableKeys(original)) {
      if (isBoundFunction(original, key, own) && isBoundFunction(copy, key, own)) continue;
      this.put(copy, key, take(Reflect.get(original, key)), own);
    }
    const wrapped = this.giveWrappers(draft, original, copy, changes);
    for (const field of behindSetters)
      if (!wrapped.has(field.property)) this.set(field, draft, original, copy, changes, take);
    for (const [property, value] of Object.entries(changes)) {
      if (wrapped.has(property) || behindSetters.some((field) => field.property === property)) continue;
      this.put(copy, property, take(value), own);
    }
    this.repoint(draft, original, copy, changes);
    this.copies.add(copy);
    return copy;
  }

  finish(): void {
    this.sandbox?.open();
    for (const step of this.lastSteps) step();
  }

  /** How values get into the copy. A setter may write into a list or a plain object, which the two must not share then. */
  private taker(
    draft: Draft,
    original: Dictionary,
    copy: Dictionary,
    changes: Dictionary,
    hasSetters: boolean,
  ): (value: unknown) => unknown {
    const isObserved = Reflect.ownKeys(copy).some((key) => Object.getOwnPropertyDescriptor(copy, key)?.set);
    this.sandbox?.adopt(copy);
    if (!hasSetters && !isObserved) return this.sandbox?.guard ?? ((value) => value);
    const sandbox = this.sandbox ?? newSandbox();
    // Outside a trial, a sandbox that is open from the start only copies.
    if (!this.sandbox) sandbox.open();
    for (const schema of schemasOf(draft, original))
      for (const values of [storedValues(schema, original, draft.reader.plan.orm), changes])
        introduce(sandbox, schema, values);
    return sandbox.copy;
  }

  /** A library's hook on the copy is used for a value, but not for a child, which it would tell about the copy. */
  private put(copy: Dictionary, key: string | symbol, value: unknown, { fields }: Schema): void {
    const isHooked = Object.getOwnPropertyDescriptor(copy, key)?.set !== undefined;
    if (isHooked && !fields.some((field) => field.property === key && isRelation(field)))
      Reflect.set(copy, key, value);
    else putProperty(copy, key, value);
  }

  /** Gives the copy wrappers of its own for its relations, and returns the properties that have one. */
  private giveWrappers(
    draft: Draft,
    original: Dictionary,
    copy: Dictionary,
    changes: Dictionary,
  ): Set<string> {
    const { schema, orm } = draft.reader.plan;
    const wrapped = new Set<string>();
    for (const field of orm ? schema.fields.filter(isRelation) : []) {
      const { property } = field;
      const access = accessTo(field, schema, orm);
      const children = Object.hasOwn(changes, property) ? changes[property] : access.peek(original);
      const wrapper = children === undefined ? undefined : access.wrap(original, children, copy);
      if (wrapper === children) continue;
      wrapped.add(property);
      // The accessor of a lazy relation keeps its rows where the ORM will look for them.
      this.later(() =>
        isThenable(wrapper) ? access.write(copy, children) : putProperty(copy, property, wrapper),
      );
    }
    return wrapped;
  }

  private set(
    field: Field,
    draft: Draft,
    original: Dictionary,
    copy: Dictionary,
    changes: Dictionary,
    take: (value: unknown) => unknown,
  ): void {
    const { property, type } = field;
    const { sandbox } = this;
    const changed = Object.hasOwn(changes, property);
    const value = changed
      ? changes[property]
      : peekField(original, field, draft.reader.plan.schema, draft.reader.plan.orm);
    const read = (): unknown => {
      const held = copy[property];
      const real = (item: unknown): unknown => sandbox?.sourceOf(item) ?? item;
      return Array.isArray(held) ? held.map(real) : real(held);
    };
    if (!changed && ((value === undefined && isRelation(field)) || sameValue(type, read(), value))) return;
    const blockedBefore = sandbox?.blockedCalls;
    copy[property] = take(value);
    if (sandbox?.blockedCalls !== blockedBefore) refuseField(field);
    const expected = changed ? read() : value;
    this.later(() => {
      const held = sandbox ? sandbox.release(copy[property]) : copy[property];
      const holdsGuard = toList(copy[property]).some((item) => sandbox?.sourceOf(item) !== undefined);
      if (holdsGuard || !(sameMembers(held, expected) || sameValue(type, held, expected))) refuseField(field);
    });
  }

  /** A copied child refers back to the copied parent, not to the original. */
  private repoint(
    { entries = [], reader }: Draft,
    original: Dictionary,
    copy: Dictionary,
    changes: Dictionary,
  ): void {
    const { orm } = reader.plan;
    for (const entry of entries) {
      if (!entry?.changed || !entry.children) continue;
      for (const child of toList(changes[entry.step.property]) as Dictionary[]) {
        if (!this.copies.has(child)) continue;
        this.later(() => {
          for (const property of Object.keys(child)) {
            if (unwrapProperty(child, property, orm) !== original) continue;
            const relation = { owner: child, property, many: false, hasKey: undefined };
            putProperty(child, property, orm?.wrap ? orm.wrap(relation, copy, child) : copy);
          }
        });
      }
    }
  }

  private later(step: () => void): void {
    if (this.sandbox) this.lastSteps.push(step);
    else step();
  }
}

/** Whether a setter or a constructor might be given an existing object. */
function runsCodeOnExisting(draft: Draft): boolean {
  const { target, changed, reachesExisting } = draft;
  if (!changed || !reachesExisting) return false;
  if (!target) return true;
  const schema = constructorOf(draft);
  return schema
    ? schema.fields.some(isRelation)
    : fieldsBehindSetters(target, schemasOf(draft, target)).length > 0;
}

function copyRoot(draft: Draft, instances: Instances, copies: Copies): Dictionary {
  if (!constructorOf(draft)) return copies.changed(draft, draft.target as Dictionary);
  return draft.changed ? (instances.of(draft, copies) as Dictionary) : instances.make(draft, copies);
}

/** The merge as the sandbox made it, or `undefined` if it is harmless and can be made outside. */
function tryInSandbox(draft: Draft): Dictionary | undefined {
  const { name } = draft.reader.plan.schema;
  const [sandbox, instances] = [newSandbox(), new Instances(true)];
  const copies = new Copies(instances, sandbox);
  const reason = 'a setter or a constructor reaches into an instance that the copy shares with the original';
  let copy: Dictionary;
  try {
    copy = copyRoot(draft, instances, copies);
  } catch (error) {
    // A guard has no private fields, and a blocked call gives nothing to go on with.
    const isCausedByGuard = error instanceof TypeError && sandbox.hasGuards;
    if (isCausedByGuard) refuseCopy(name, `${reason} (${error.message})`);
    throw error;
  }
  const { wrote } = sandbox;
  if (sandbox.blockedCalls > 0) refuseCopy(name, reason);
  if (!wrote && sandbox.hasGuards) return undefined;
  // What `construct` and the setters of a new child have stored cannot be looked through for guards.
  if (
    wrote &&
    draftsIn(draft).some((each) => runsCodeOnExisting(each) && (!each.target || constructorOf(each)))
  )
    refuseCopy(name, reason);
  copies.finish();
  return copy;
}

/** A changed copy of a valid draft's target. No existing object is changed. */
export function merge(draft: Draft, instances: Instances): Dictionary {
  // The root is copied even if nothing in it changes.
  const needsTrial = draftsIn(draft).some((each) =>
    runsCodeOnExisting(each === draft ? { ...each, changed: true } : each),
  );
  return (needsTrial ? tryInSandbox(draft) : undefined) ?? copyRoot(draft, instances, new Copies(instances));
}
