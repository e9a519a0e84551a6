import { runChecks } from '../engine/checks';
import { readerOf } from '../engine/readers';
import type { Issue } from '../issues/issue';
import { type ReportedProblem, Run, type RunOptions } from '../issues/run';
import type { Step } from '../plan/model';
import { hasCachingGetter, hasPrivateStateBeyond, runsInPlace } from '../sandbox/source-text';
import { sameValue } from '../schema/equality';
import type { Check } from '../schema/model';
import { schemaOfInstance } from '../schema/schema-of';
import { descriptorOf, type Dictionary, readProperty } from '../values/objects';
import { sameMembers } from '../values/structure';
import { leadsToRules, stepsToRecheck } from './dependent-rules';
import { type Draft, draftsIn, tryReading } from './draft';
import { fieldRule, identify, problemsNow, type Rule } from './recheck';
import { restorerOf } from './rollback';
import { placeAlong, type Visit, visitsOf } from './visits';

// Some results cannot be previewed: a setter could not be run, or belongs to a library, or the object has private state
// that no copy can be given. Such an update is judged once more on the real objects, so that it can be taken back.

/** An object before the update. */
interface Earlier {
  /** By step, for the stored fields. */
  readonly values: readonly unknown[];
  /** What the rules on the whole object had to say already. */
  readonly problems: ReadonlySet<string>;
  readonly restore: () => void;
  readonly restoreTracking: (() => void) | undefined;
}

type OriginalOf = (object: object) => object;

/** Whether a sent value goes to a setter that its class does not have, as on a Mongoose document. */
function usesForeignSetter({ target, entries = [], reader }: Draft): boolean {
  if (!target || target instanceof reader.plan.schema.target) return false;
  return entries.some((entry) => entry?.changed && descriptorOf(target, entry.step.property)?.set);
}

function hasStateOutsideFields({ target, changed }: Draft): boolean {
  const schema = target && changed ? schemaOfInstance(target) : undefined;
  if (!schema || schema.options.construct) return false;
  const properties = schema.fields.map(({ property }) => property);
  return hasPrivateStateBeyond(schema.target, properties);
}

function storedIn({ object, plan }: Visit): unknown[] {
  return plan.steps.map((step) => {
    const value = step.included && step.assignable ? tryReading(object, step) : undefined;
    return step.relation && Array.isArray(value) ? [...(value as unknown[])] : value;
  });
}

/** Nothing may be awaited between the assignments and their undoing. */
function isSync({ owner, name }: Check): boolean {
  const method = readProperty(owner.prototype as object, name);
  return typeof method !== 'function' || runsInPlace(method);
}

function wholeRulesOf({ object, plan }: Visit): Rule[] {
  const reader = readerOf(plan);
  const ofCheck = (check: Check): Rule => {
    return (subject, run) => runChecks(reader, subject, subject, run, true, [check]);
  };
  return [
    ...stepsToRecheck(plan).map((step) => fieldRule(reader, step, tryReading(object, step))),
    ...plan.mergeChecks.filter(isSync).map(ofCheck),
  ];
}

/** Made before an update assigns, and asked after it. */
export class Verification {
  private readonly earlier = new Map<object, Earlier>();
  /** The values that the update's own rules have passed, by object and property. */
  private readonly judged = new Map<object, Dictionary>();

  /** With `isBlind`, the previews may have missed more than the values of fields would show. */
  private constructor(
    private readonly root: Draft,
    private readonly settings: RunOptions,
    private readonly isBlind: boolean,
  ) {
    for (const visit of visitsOf(root.reader.plan, root.target).values()) this.remember(visit);
    for (const { target, entries = [] } of draftsIn(root)) {
      if (!target) continue;
      const values = this.judged.get(target) ?? {};
      for (const entry of entries) if (entry?.changed) values[entry.step.property] = entry.outcome;
      this.judged.set(target, values);
    }
  }

  /** `undefined` if the previews have shown all that the update does, as they do for nearly every class. */
  static for(root: Draft, settings: RunOptions, missesEffects: boolean): Verification | undefined {
    if (!root.target || !root.changed) return undefined;
    const drafts = draftsIn(root);
    const isBlind = missesEffects || drafts.some(hasStateOutsideFields);
    const isNeeded = (isBlind || drafts.some(usesForeignSetter)) && leadsToRules(root.reader.plan.schema);
    return isNeeded ? new Verification(root, settings, isBlind) : undefined;
  }

  /** The issues that the result has, and that its original had not. A merge says what its copies were made from. */
  issuesOf(result: Dictionary, originals?: ReadonlyMap<unknown, object>): Issue[] | undefined {
    const originalOf: OriginalOf = (object) => originals?.get(object) ?? object;
    const visits = [...visitsOf(this.root.reader.plan, result).values()];
    const written = visits.map((visit) => this.writtenBySetters(visit, originalOf(visit.object)));
    if (!this.isBlind && written.every((steps) => steps.length === 0)) return undefined;
    const run = new Run(this.settings);
    visits.forEach((visit, index) => {
      const mark = run.problems.length;
      run.replay(this.newProblems(visit, written[index], originalOf));
      if (run.problems.length > mark) placeAlong(visit, mark, run);
    });
    return run.failedSince(0) ? run.issues() : undefined;
  }

  /** Takes back what the setters have stored in any of the objects. */
  restore(): void {
    for (const { restore } of this.earlier.values()) restore();
    for (const { restoreTracking } of this.earlier.values()) restoreTracking?.();
  }

  private remember(visit: Visit): void {
    const { object, plan } = visit;
    // Such a getter would keep its old answer after the update.
    const rules = hasCachingGetter(plan.schema.target) ? [] : wholeRulesOf(visit);
    this.earlier.set(object, {
      restore: restorerOf(object),
      restoreTracking: plan.orm?.remember?.(object),
      values: storedIn(visit),
      problems: new Set(this.problemsOf(rules, object).map(identify)),
    });
  }

  /** The fields that hold neither their old value nor the one that was sent. */
  private writtenBySetters(visit: Visit, original: object): Step[] {
    const earlier = this.earlier.get(original)?.values;
    if (!earlier) return [];
    const [values, judged] = [storedIn(visit), this.judged.get(original) ?? {}];
    return visit.plan.steps.filter(({ index, property, relation, field }) => {
      const isSent = Object.hasOwn(judged, property);
      if (relation) return (this.isBlind || !isSent) && !sameMembers(values[index], earlier[index]);
      // A library may store a value in a type of its own, as Mongoose makes an ObjectId of text.
      const isConverted = isSent && typeof values[index] !== typeof judged[property];
      if (isConverted && !(original instanceof visit.plan.schema.target)) return false;
      return !sameValue(field.type, values[index], isSent ? judged[property] : earlier[index]);
    });
  }

  private newProblems(visit: Visit, written: readonly Step[], originalOf: OriginalOf): ReportedProblem[] {
    const { object, plan, from } = visit;
    const reader = readerOf(plan);
    const earlier = this.earlier.get(originalOf(object));
    if (!earlier) {
      // A new object is validated with all that is below it.
      const isTopmost = from && this.earlier.has(originalOf(from.visit.object));
      return isTopmost
        ? this.problemsOf([(subject, run): unknown => reader.read(subject, run, 2)], object)
        : [];
    }
    const ofValues = (valueOf: (step: Step) => unknown): ReportedProblem[] =>
      this.problemsOf(
        written.map((step) => fieldRule(reader, step, valueOf(step))),
        object,
      );
    const ofFields = ofValues((step) => tryReading(object, step));
    const oldOfFields = ofFields.length > 0 ? ofValues(({ index }) => earlier.values[index]) : [];
    const known = new Set([...earlier.problems, ...oldOfFields.map(identify)]);
    const isNew = (reported: ReportedProblem): boolean => !known.has(identify(reported));
    // As in `validate`, an object with a bad field is not checked as a whole.
    return (ofFields.some(isNew) ? ofFields : this.problemsOf(wholeRulesOf(visit), object)).filter(isNew);
  }

  private problemsOf(rules: readonly Rule[], object: Dictionary): ReportedProblem[] {
    return rules.flatMap((rule) => problemsNow(rule, object, this.settings));
  }
}
