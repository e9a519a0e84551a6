import { needsConstructor } from '../schema/preview';
import { schemaOfInstance } from '../schema/schema-of';
import { classSetterOf, previewHasEffects } from '../schema/setters';
import { type ChangedObject, Shadows } from '../schema/shadows';
import { existingOf } from './children';
import { forEachAssignment } from './commit';
import { hasWholeObjectRules, leadsToRules } from './dependent-rules';
import { type Draft, draftsIn, type Entry } from './draft';
import { constructorOf, type Instances } from './instances';
import { Previews } from './previews';

// A setter may write into another object, or add or remove a child. The input says nothing of that, so no draft has
// it. To learn it, the update's assignments are made on shadows, in the order of the real ones.

export interface SetterEffects {
  /** The objects that the assignments change, as they leave them. */
  readonly changed: ReadonlyMap<object, ChangedObject>;
  /** What was assigned for each child that the update makes anew. */
  readonly given: ReadonlyMap<object, Draft>;
  /** The setters were not run, so no rule can be asked what follows from them. */
  readonly areUnknown?: boolean;
  /** A setter threw, or a call of its was held back, so the real ones may do more. */
  readonly arePartial?: boolean;
}

export const NO_EFFECTS: SetterEffects = { changed: new Map(), given: new Map() };

const UNKNOWN_EFFECTS: SetterEffects = { ...NO_EFFECTS, areUnknown: true, arePartial: true };

function runsReachingSetter({ target, changed, entries = [], dependentRules }: Draft): boolean {
  if (!changed || !target || !dependentRules) return false;
  return entries.some(
    (entry) =>
      entry?.changed &&
      dependentRules.reachingSetters.includes(entry.step.property) &&
      classSetterOf(target, entry.step.property),
  );
}

/** Whether an ORM's collection gets a new child with rules, which may read the parent that the ORM gives it. */
function handsRuleToOrm({ target, entries = [] }: Draft): boolean {
  const hasRules = ({ target: existing, link, reader }: Draft): boolean =>
    !existing && !link && hasWholeObjectRules(reader.plan.schema);
  return entries.some(
    (entry) => target && entry?.children?.drafts.some(hasRules) && entry.step.relation?.isInWrapper(target),
  );
}

/** Makes the update's assignments, and gives what was assigned for each new child. */
function assignChanges(
  root: Draft,
  shadows: Shadows,
  previews: Previews,
  copies: boolean,
): Map<object, Draft> {
  const given = new Map<object, Draft>();
  const objectFor = (draft: Draft): unknown => {
    const { target, changed } = draft;
    if (!changed) return existingOf(draft);
    if (!target || constructorOf(draft)) {
      given.set(previews.of(draft), draft);
      return previews.of(draft);
    }
    forEachAssignment(
      draft,
      objectFor,
      ({ step }, value) => shadows.assign(target, step.field, value),
      copies,
    );
    return target;
  };
  objectFor(root);
  return given;
}

/** Each attempt gets one step further through objects with private state. */
const MOST_ATTEMPTS = 8;

function assignOnShadows(
  root: Draft,
  drafts: readonly Draft[],
  instances: Instances,
  copies: boolean,
): SetterEffects | undefined {
  const chosen = new Set(drafts.flatMap(({ target, changed }) => (target && changed ? [target] : [])));
  const previews = new Previews(instances);
  for (let attempt = 1; attempt <= MOST_ATTEMPTS; attempt++) {
    const shadows = new Shadows(chosen, root.reader.plan.orm);
    try {
      shadows.start();
      const given = assignChanges(root, shadows, previews, copies);
      if (shadows.missing.length === 0)
        return { changed: shadows.finish(), given, arePartial: shadows.hasBlocked };
    } catch {
      // Half of a setter's work would mislead the rules. If it throws for the real object too, the update reports that.
      if (shadows.missing.length === 0) break;
    }
    for (const object of shadows.missing) chosen.add(object);
  }
  return undefined;
}

/** Whether a rule of the update itself is given a whole object, for which the setters have to run. */
function needsPreview({ reader: { plan }, entries = [] }: Draft): boolean {
  const seesChildren = (entry: Entry | undefined): boolean =>
    !!entry?.children && !!entry.step.value?.validators.length;
  return plan.mergeChecks.length + plan.constrained.length > 0 || entries.some(seesChildren);
}

function hasOutsideEffects({ target, changed, entries = [] }: Draft): boolean {
  const schema = target && changed ? schemaOfInstance(target) : undefined;
  if (!target || !schema) return false;
  const properties = entries.flatMap((entry) => (entry?.changed ? [entry.step.property] : []));
  return previewHasEffects(target, schema, properties, needsConstructor(target, schema));
}

export function setterEffectsOf(root: Draft, instances: Instances, copies: boolean): SetterEffects {
  const drafts = draftsIn(root);
  // Then setters would run only to keep the object valid, which is not worth a second event or a second id.
  const isOptional = !drafts.some(needsPreview);
  if (isOptional && drafts.some(hasOutsideEffects)) return UNKNOWN_EFFECTS;
  if (!drafts.some((draft) => runsReachingSetter(draft) || handsRuleToOrm(draft))) return NO_EFFECTS;
  if (isOptional && !leadsToRules(root.reader.plan.schema)) return UNKNOWN_EFFECTS;
  return assignOnShadows(root, drafts, instances, copies) ?? { ...UNKNOWN_EFFECTS, areUnknown: isOptional };
}
