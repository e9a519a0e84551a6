import { refuseAsync } from '../engine/outcome';
import { MorphError, unwrap } from '../issues/errors';
import type { Issue, IssueCode, IssueParams, Result } from '../issues/issue';
import { throwSchemaError, unknownName, within } from '../issues/schema-errors';
import { invalid, type Problem } from '../issues/problem';
import type { RunOptions } from '../issues/run';
import { childPlan, type Plan, type Step } from '../plan/model';
import type { Schema } from '../schema/model';
import { checkedPath } from '../schema/paths';
import { INSPECT } from '../schema/redact';
import { propertiesOf } from '../schema/schema-of';
import type { Dictionary } from '../values/objects';
import { type Change, Differ } from './diff';
import { type Draft, entryOf, stepNamed } from './draft';
import { drop, put } from './edits';
import { validateAcceptance, validateConfirmation } from './form-checks';
import { Instances } from './instances';
import { reviewChanges, reviewChangesAsync, type ReviewResult, needsReview } from './review-changes';
import { withLinks } from './links';
import { propertyAfter } from './values-after';
import { validateRequired } from './required';
import { conclude } from './update';
import { reportOnKey, validateField, validateNested } from './validations';
import { watchTarget } from './watch-target';

/** What `console.log` prints for a changeset. */
class Changeset {
  constructor(
    readonly changes: Dictionary,
    readonly issues: Issue[] | string,
  ) {}
}

/** The `Changeset` interface over a draft. */
export class DraftChangeset {
  /** Gives way to the same draft with its answers in it, once async rules have been awaited. */
  #draft: Draft;
  /** The class that names are checked against. The draft's own may be one of its variants. */
  readonly #schema: Schema;
  readonly #settings: RunOptions;
  /** The new instances that checks and diffs have seen, which `apply` then hands out. */
  #instances = new Instances();
  #differ: Differ | undefined;
  #reviewResult: ReviewResult | undefined;
  /** Whether the target is as it was when the rules ran. */
  #stands: (() => boolean) | undefined;
  #applied = false;

  constructor(draft: Draft, schema: Schema, settings: RunOptions) {
    this.#draft = withLinks(draft, settings, true);
    this.#schema = schema;
    this.#settings = settings;
  }

  /** The draft of a valid changeset, for a caller that carries it out in its own way. */
  static accepted(changeset: DraftChangeset): Draft {
    const { draft, issues } = changeset.#judged();
    if (issues) throw new MorphError([...issues]);
    return draft;
  }

  static async acceptedAsync(changeset: DraftChangeset): Promise<Draft> {
    return changeset.#judgedAsync(() => DraftChangeset.accepted(changeset));
  }

  /** What a caller needs to write the target as the changeset's own call would. */
  static stateOf(changeset: DraftChangeset): { readonly applied: boolean; readonly settings: RunOptions } {
    return { applied: changeset.#applied, settings: changeset.#settings };
  }

  [INSPECT](): object {
    let issues: Issue[] | string;
    try {
      issues = this.issues;
    } catch (error) {
      // Logging must not throw, as `issues` does while an async rule is pending.
      issues = `not known: ${String((error as Error | undefined)?.message)}`;
    }
    return new Changeset(this.#diffs().summary(), issues);
  }

  /** Keeps a changeset from being read as a record without fields when it is passed as data. */
  get [Symbol.toStringTag](): string {
    return 'Changeset';
  }

  get valid(): boolean {
    return this.#judged().issues === undefined;
  }

  get issues(): Issue[] {
    return [...(this.#judged().issues ?? [])];
  }

  get changes(): Dictionary {
    const changes: Dictionary = {};
    for (const entry of this.#known().entries ?? []) {
      if (!entry?.changed) continue;
      const { step, outcome } = entry;
      const children = entry.children?.drafts.map((child) => this.#child(child, step));
      changes[step.property] = children ? (step.field.kind === 'hasMany' ? children : children[0]) : outcome;
    }
    return changes;
  }

  get(field: string): unknown {
    const step = this.#step(field);
    return step && propertyAfter(this.#draft, step);
  }

  changed(field: string): boolean {
    const step = this.#step(field);
    return step !== undefined && entryOf(this.#known(), step).changed;
  }

  put(field: string, value: unknown): DraftChangeset {
    return this.#onField(field, (draft, step, settings) => put(draft, step, value, settings));
  }

  drop(field: string): DraftChangeset {
    return this.#onField(field, drop);
  }

  addIssue(field: string, message: string, params?: IssueParams, code?: IssueCode): DraftChangeset {
    return this.#next(
      reportOnKey(this.#draft, field, invalid(message, params, code) as Problem, this.#settings),
    );
  }

  validate(field: string, rules: unknown): DraftChangeset {
    return this.#onField(field, (draft, step, settings) => validateField(draft, step, rules, settings));
  }

  validateRequired(...paths: string[]): DraftChangeset {
    const checked = paths.map((path) => checkedPath(this.#schema, path));
    return this.#next(
      checked.reduce((draft, path) => validateRequired(draft, path, this.#settings), this.#draft),
    );
  }

  validateConfirmation(field: string): DraftChangeset {
    return this.#onField(field, validateConfirmation);
  }

  validateAcceptance(field: string): DraftChangeset {
    return this.#next(validateAcceptance(this.#draft, field, this.#settings));
  }

  validateNested(path: string, step: (child: DraftChangeset) => unknown): DraftChangeset {
    const change = (child: Draft, relation: Step): Draft => {
      const result = step(this.#child(child, relation));
      const same =
        result instanceof DraftChangeset &&
        result.#draft.record === child.record &&
        result.#draft.reader === child.reader;
      return same
        ? result.#draft
        : throwSchemaError(
            `${this.#schema.name}, path "${path}": the function must return the changeset it was given, or a step of it.`,
          );
    };
    return this.#next(validateNested(this.#draft, checkedPath(this.#schema, path, true), change));
  }

  diff(): Change[] {
    this.#known();
    return this.#diffs().changes();
  }

  apply(): Dictionary {
    return unwrap(this.tryApply());
  }

  tryApply(): Result<Dictionary> {
    this.#forgetApplied();
    return this.#conclude(this.#judged());
  }

  async applyAsync(): Promise<Dictionary> {
    return unwrap(await this.tryApplyAsync());
  }

  async tryApplyAsync(): Promise<Result<Dictionary>> {
    this.#forgetApplied();
    return this.#judgedAsync((reviewResult) => this.#conclude(reviewResult));
  }

  /** Rules run once, and again only if the target has changed since. */
  #judged(): ReviewResult {
    if (this.#reviewResult && (this.#applied || this.#stands?.())) return this.#reviewResult;
    this.#reviewResult = reviewChanges(this.#draft, this.#instances, this.#settings);
    this.#stands = watchTarget(this.#draft, needsReview(this.#draft));
    return this.#reviewResult;
  }

  async #judgedAsync<Outcome>(next: (reviewResult: ReviewResult) => Outcome): Promise<Outcome> {
    const known = this.#reviewResult;
    if (known && (this.#applied || (!known.skippedAsync && this.#stands?.()))) return next(known);
    return reviewChangesAsync(this.#draft, this.#instances, this.#settings, (reviewResult, stands) => {
      if (reviewResult.draft !== this.#draft) this.#differ = undefined;
      [this.#draft, this.#reviewResult, this.#stands] = [reviewResult.draft, reviewResult, stands];
      return next(reviewResult);
    });
  }

  /** A changeset that has been applied stays valid to read. To be applied again, it is judged by the target as it is. */
  #forgetApplied(): void {
    this.#applied = false;
  }

  #conclude(reviewResult: ReviewResult): Result<Dictionary> {
    if (reviewResult.issues) return conclude(reviewResult, this.#instances, this.#settings, true);
    this.#diffs().rememberChildren();
    // The instances that the rules saw are handed out now; applying again makes new ones.
    const instances = this.#instances;
    this.#instances = new Instances(true);
    const result = conclude(reviewResult, instances, this.#settings, true);
    this.#applied = result.ok;
    return result;
  }

  #diffs(): Differ {
    return (this.#differ ??= new Differ(this.#draft, this.#instances));
  }

  /** The draft, for a caller that needs all its values now. */
  #known(): Draft {
    const waiting = this.#draft.entries?.find((entry) => entry?.replacement);
    return waiting ? refuseAsync(waiting.step.label) : this.#draft;
  }

  #next(draft: Draft): DraftChangeset {
    return new DraftChangeset(draft, this.#schema, this.#settings);
  }

  #child(draft: Draft, relation: Step): DraftChangeset {
    return new DraftChangeset(draft, (childPlan(relation) as Plan).schema, this.#settings);
  }

  /** Undefined for a field that only another variant has. */
  #step(field: string): Step | undefined {
    const step = stepNamed(this.#draft, field);
    if (step) return step;
    const known = propertiesOf(this.#schema);
    return known.includes(field)
      ? undefined
      : within(this.#schema.name, () => unknownName('field', String(field), known));
  }

  #onField(field: string, change: (draft: Draft, step: Step, settings: RunOptions) => Draft): DraftChangeset {
    const step = this.#step(field);
    return this.#next(step ? change(this.#draft, step, this.#settings) : this.#draft);
  }
}
