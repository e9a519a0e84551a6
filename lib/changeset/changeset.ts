import { refuseAsync } from '../engine/outcome';
import { unwrap } from '../issues/errors';
import type { Issue, IssueParams, Result } from '../issues/issue';
import { mistake, unknownName, within } from '../issues/mistakes';
import { Problem } from '../issues/problem';
import type { RunSettings } from '../issues/run';
import { childPlan, type Plan, type Step } from '../plan/model';
import type { Schema } from '../schema/model';
import { checkedPath } from '../schema/paths';
import { propertiesOf } from '../schema/schema-of';
import type { Dictionary } from '../values/objects';
import { conclude, IN_PLACE, judge, judgeAsync, type Judgement } from './apply';
import { type Change, diffOf } from './diff';
import { type Draft, entryOf } from './draft';
import { drop, put } from './edits';
import { validateAcceptance, validateConfirmation } from './form-checks';
import { valueAfter } from './previews';
import { validateRequired } from './required';
import { Results } from './results';
import { reportOnKey, stepNamed, validateField, validateNested } from './validations';
import { witness } from './witness';

/** The `Changeset` interface over a draft. */
export class DraftChangeset {
  readonly #draft: Draft;
  /** The class that names are checked against. The draft's own may be one of its variants. */
  readonly #schema: Schema;
  readonly #settings: RunSettings;
  #judgement: Judgement | undefined;
  /** Whether the target is as it was when the rules ran. */
  #stands: (() => boolean) | undefined;

  constructor(draft: Draft, schema: Schema, settings: RunSettings) {
    this.#draft = draft;
    this.#schema = schema;
    this.#settings = settings;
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
    return step && valueAfter(this.#draft, step);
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

  addIssue(field: string, message: string, params?: IssueParams): DraftChangeset {
    return this.#next(
      reportOnKey(this.#draft, field, new Problem('invalid', message, params), this.#settings),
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
        : mistake(
            `${this.#schema.name}, path "${path}": the function must return the changeset it was given, or a step of it.`,
          );
    };
    return this.#next(validateNested(this.#draft, checkedPath(this.#schema, path, true), change));
  }

  diff(): Change[] {
    return diffOf(this.#known());
  }

  apply(): Dictionary {
    return unwrap(this.tryApply());
  }

  tryApply(): Result<Dictionary> {
    return this.#conclude(this.#judged());
  }

  async applyAsync(): Promise<Dictionary> {
    return unwrap(await this.tryApplyAsync());
  }

  async tryApplyAsync(): Promise<Result<Dictionary>> {
    if (this.#judgement && this.#stands?.()) return this.#conclude(this.#judgement);
    return judgeAsync(this.#draft, this.#settings, (judgement, stands) => {
      this.#stands = stands;
      return this.#conclude(judgement);
    });
  }

  /** Rules run once, and again only if the target has changed since. */
  #judged(): Judgement {
    if (this.#judgement && this.#stands?.()) return this.#judgement;
    this.#judgement = judge(this.#draft, this.#settings);
    this.#stands = witness(this.#draft);
    return this.#judgement;
  }

  #conclude(judgement: Judgement): Result<Dictionary> {
    // The instances that the rules saw are handed out now; applying again makes new ones.
    this.#judgement = judgement.issues ? judgement : { ...judgement, results: new Results(true) };
    return conclude(judgement, IN_PLACE);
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

  #onField(
    field: string,
    change: (draft: Draft, step: Step, settings: RunSettings) => Draft,
  ): DraftChangeset {
    const step = this.#step(field);
    return this.#next(step ? change(this.#draft, step, this.#settings) : this.#draft);
  }
}
