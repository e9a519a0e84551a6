import { Problem } from '../issues/problem';
import { refuseAsync } from '../engine/outcome';
import { throwSchemaError } from '../issues/schema-errors';
import { NO_PROBLEMS, Run, type RunOptions } from '../issues/run';
import { childPlan, type Plan, type Step } from '../plan/model';
import type { AnyOptions } from '../schema/options';
import { ignore, isObject, isThenable } from '../values/objects';
import { ValueIndex } from '../values/value-index';
import { isBareKey, type Key, keyEquality, keyReader } from './child-index';
import { mapEntry } from './children';
import { type Draft, type DraftParts, type Link, makeDraft } from './draft';
import { UNKNOWN_CHILD } from './matching';
import { unattended } from './stage-field';

const NOT_FOUND = new Problem(UNKNOWN_CHILD.code, 'was not found');

type Rows = ValueIndex<Key, unknown>;

export function linkDraft(
  { reader, record, replaces }: Pick<DraftParts, 'reader' | 'record' | 'replaces'>,
  link: Link,
): Draft {
  const target = isObject(link.row) && !isBareKey(link.row) ? link.row : undefined;
  return makeDraft({ reader, record, entries: [], problems: NO_PROBLEMS, target, replaces, link });
}

/** All that one call needs from the `link` function of one relation. */
class Question {
  private readonly keySteps: readonly Step[];
  private readonly keys: Key[] = [];
  private readonly seen: ValueIndex<Key, true>;
  private rows: Rows | Promise<Rows> | undefined;

  constructor(
    private readonly relation: Step,
    private readonly settings: RunOptions,
    private readonly waits: boolean,
  ) {
    this.keySteps = (childPlan(relation) as Plan).keys;
    this.seen = new ValueIndex(keyEquality(this.keySteps));
  }

  add(key: Key): void {
    if (this.seen.add(key, true)) this.keys.push(key);
  }

  /** The draft with its row, with an issue, or waiting for one of the two. */
  resolve(draft: Draft): Draft {
    const rows = (this.rows ??= this.ask());
    if (!isThenable(rows)) return this.withRow(draft, rows as Rows);
    const answer = unattended((rows as Promise<Rows>).then((found) => this.withRow(draft, found)));
    return linkDraft(draft, { ...(draft.link as Link), answer });
  }

  private ask(): Rows | Promise<Rows> {
    const { keySteps, relation } = this;
    const keys = this.keys.map((key) =>
      key.length === 1
        ? key[0]
        : Object.fromEntries(keySteps.map(({ property }, index) => [property, key[index]])),
    );
    const { link } = relation.field.options;
    const answer = link?.(keys, this.settings.context);
    if (!isThenable(answer)) return this.indexed(answer);
    if (this.waits) return Promise.resolve(answer).then((rows) => this.indexed(rows));
    Promise.resolve(answer).catch(ignore);
    return refuseAsync(relation.label);
  }

  private indexed(answer: unknown): Rows {
    const { label } = this.relation;
    if (!isObject(answer) || !(Symbol.iterator in answer))
      throwSchemaError(`${label}: "link" must return a list of the rows that it finds, also for one key.`);
    const rows: Rows = new ValueIndex(keyEquality(this.keySteps));
    const keyOf = keyReader(this.keySteps, false);
    for (const row of answer as unknown as Iterable<unknown>) {
      if (row === undefined || row === null) continue;
      const names = this.keySteps.map(({ property }) => `"${property}"`);
      rows.add(
        keyOf(row) ??
          throwSchemaError(
            `${label}: "link" returned a row without ${names.join(' and ')}. Select the key too.`,
          ),
        row,
      );
    }
    return rows;
  }

  private withRow(draft: Draft, rows: Rows): Draft {
    const link = draft.link as Link;
    const row = rows.get(link.key);
    if (row !== undefined) return linkDraft(draft, { ...link, row });
    const run = new Run(this.settings);
    run.report(NOT_FOUND.at(link.path), this.relation.value?.wording);
    return makeDraft({
      reader: draft.reader,
      record: draft.record,
      entries: undefined,
      problems: run.problems,
    });
  }
}

/** Asks each relation's `link` once, for all the keys that these drafts have of it at any depth. */
export function askLinks(roots: readonly Draft[], settings: RunOptions, waits: boolean): Draft[] {
  // By the declared options, which the derived classes and all the plans of a relation share.
  const questions = new Map<AnyOptions, Question>();
  const gather = ({ entries = [] }: Draft): void => {
    for (const entry of entries) {
      if (!entry?.children) continue;
      const { options } = entry.step.field;
      for (const child of entry.children.drafts.filter(({ unasked }) => unasked)) {
        if (child.link && !questions.has(options))
          questions.set(options, new Question(entry.step, settings, waits));
        if (child.link) questions.get(options)?.add(child.link.key);
        else gather(child);
      }
    }
  };
  const resolve = (draft: Draft, question?: Question): Draft => {
    if (!draft.unasked) return draft;
    if (draft.link) return (question as Question).resolve(draft);
    const entries = draft.entries?.map(
      (entry) => entry && mapEntry(entry, (child) => resolve(child, questions.get(entry.step.field.options))),
    );
    return makeDraft({ ...draft, entries });
  };
  roots.forEach(gather);
  return roots.map((root) => resolve(root));
}

export function withLinks(draft: Draft, settings: RunOptions, waits: boolean): Draft {
  return draft.unasked ? askLinks([draft], settings, waits)[0] : draft;
}
