import { MorphSchemaError } from '../issues/errors';
import { isRelation, type Schema } from '../schema/model';
import type { OrmAdapter } from '../schema/orm-adapter';
import {
  barePreviewOf,
  needsConstructor,
  newSandbox,
  previewOf,
  previewOfNew,
  previewOfUnchecked,
  storedValues,
} from '../schema/preview';
import { schemaOfInstance } from '../schema/schema-of';
import type { Class, Dictionary } from '../values/objects';
import { existingOf, valuesOf } from './children';
import { type Draft, draftsIn } from './draft';
import { constructorOf, type Instances, type Making, reconstruct } from './instances';

/** The drafts that reach this hold no existing child. */
const ALL_NEW: Making = { changed: (_, target) => target };

/** Shows the objects of drafts as they would be after the change, valid or not, and touches no existing object. */
export class Previews {
  /** The classes that were previewed without their constructor. */
  readonly unconstructed = new Set<Class>();
  /** Why a class with private state was previewed without it. */
  constructorError: MorphSchemaError | undefined = undefined;
  private readonly made = new Map<Draft, Dictionary>();
  private readonly accepted = new Set<Draft>();

  constructor(readonly instances: Instances) {}

  /** An existing object that does not change is shown as itself. */
  of(draft: Draft): Dictionary {
    if (!draft.changed) return existingOf(draft) as Dictionary;
    let preview = this.made.get(draft);
    if (!preview) this.made.set(draft, (preview = this.make(draft)));
    return preview;
  }

  /** Notes that the draft's values have passed all their rules, so that `construct` may be given them. */
  accept(draft: Draft): void {
    if (!constructorOf(draft) || draft.reader.plan.constrained.length === 0) return;
    this.accepted.add(draft);
    this.made.delete(draft);
  }

  protected make(draft: Draft): Dictionary {
    const { target, reader } = draft;
    const { schema, orm } = reader.plan;
    // A new instance that holds nothing but new values can have no effect, so it is the real one.
    if (this.isHarmless(draft)) return this.instances.of(draft, ALL_NEW) as Dictionary;
    const values = this.valuesOf(draft);
    const constructs = constructorOf(draft);
    if (constructs) return this.constructed(draft, constructs, values);
    return target ? this.ofExisting(target, schema, values, orm) : previewOfNew(schema, values, orm);
  }

  protected valuesOf(draft: Draft): Dictionary {
    return valuesOf(draft, (child) => this.of(child));
  }

  /** An object that is updated by the schema of another class is shown as its plain values. */
  protected ofExisting(
    target: Dictionary,
    schema: Schema,
    values: Dictionary,
    orm: OrmAdapter | undefined,
  ): Dictionary {
    if (!(target instanceof schema.target))
      return { ...(target as object), ...storedValues(schema, target, orm), ...values };
    const own = schemaOfInstance(target) ?? schema;
    if (!needsConstructor(target, own)) this.unconstructed.add(own.target);
    try {
      return previewOf(target, own, values, orm);
    } catch (error) {
      // The constructor needs arguments. A rule that reads no private state can do without it.
      if (!(error instanceof MorphSchemaError)) throw error;
      this.constructorError = error;
      return barePreviewOf(target, own, values, orm);
    }
  }

  private mayConstruct(draft: Draft): boolean {
    return (
      !draft.faulty &&
      !draft.waitsFor &&
      (draft.reader.plan.constrained.length === 0 || this.accepted.has(draft))
    );
  }

  private isHarmless(draft: Draft): boolean {
    const constructs = constructorOf(draft);
    if (draft.target) return !!constructs && !constructs.fields.some(isRelation) && this.mayConstruct(draft);
    if (draft.reachesExisting || draft.faulty || draft.waitsFor) return false;
    return draftsIn(draft).every((each) => !constructorOf(each) || this.mayConstruct(each));
  }

  private constructed(draft: Draft, schema: Schema, values: Dictionary): Dictionary {
    const sandbox = newSandbox();
    try {
      const preview = this.mayConstruct(draft) && reconstruct(draft, schema, values, sandbox);
      if (preview && sandbox.calls.blocked === 0) return preview;
    } catch {
      // A constructor that cannot work with guards throws here. One that cannot work at all throws again in the update.
    } finally {
      sandbox.open();
    }
    const held = draft.target && storedValues(schema, draft.target, draft.reader.plan.orm);
    return previewOfUnchecked(schema, { ...held, ...values });
  }
}
