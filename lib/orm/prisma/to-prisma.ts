import { DraftChangeset } from '../../changeset/changeset';
import type { Changeset } from '../../changeset/changeset-types';
import { keyReader } from '../../changeset/child-index';
import { asChildren, existingOf } from '../../changeset/children';
import { type Draft, type Entry, entryOf, hasValue, ifLoaded, plainEntry } from '../../changeset/draft';
import { refuseUnselected, wasTakenForEmpty } from '../../changeset/held-values';
import { needsLoading, refuseUnloaded } from '../../changeset/stage-relation';
import { throwSchemaError } from '../../issues/schema-errors';
import { childPlan, type Plan, type Step } from '../../plan/model';
import { TRUSTED } from '../../plan/modes';
import { siblingOf, variantOf } from '../../plan/routing';
import { previewOfNew } from '../../schema/preview';
import { type Dictionary, isNothing, readProperty, toList } from '../../values/objects';
import { columnValue } from './columns';
import { checkIsRow, whereColumns, whereKey, whereVersion } from './where';

/** A relation's children, by what Prisma has to do with each. */
interface Moves {
  readonly gone: readonly unknown[];
  readonly connected: readonly unknown[];
  readonly updated: readonly Draft[];
  readonly created: readonly Dictionary[];
}

/** The existing row that a child is, though it may have become another variant. */
function rowOf(child: Draft): unknown {
  return existingOf(child) ?? child.continues;
}

function movesOf(step: Step, before: ReadonlySet<unknown>, entry: Entry): Moves {
  const { drafts = [], keepsOthers, removed = [] } = entry.children ?? {};
  const plan = childPlan(step) as Plan;
  const keyOf = keyReader(plan.keys, plan.linked);
  // An instance that was put, or that a default made, is a row if it has a key.
  const isRow = (child: unknown): boolean =>
    before.has(child) || (child !== undefined && keyOf(child) !== undefined);
  const defaults = entry.children || !hasValue(entry) ? [] : toList(entry.outcome ?? undefined);
  const after = new Set([...drafts.map(rowOf), ...defaults].filter(isRow));
  const create = (child: Draft): Dictionary => ({
    ...(child.target && dataOfInstance(plan, child.target)),
    ...dataOf(child),
  });
  return {
    gone: [...(keepsOthers ? removed : before)].filter((row) => !after.has(row)),
    connected: [...after].filter((row) => !before.has(row)),
    updated: drafts.filter((child) => child.changed && after.has(rowOf(child))),
    created: [
      ...drafts.filter((child) => !after.has(rowOf(child))).map(create),
      ...defaults.filter((child) => !after.has(child)).map((child) => dataOfInstance(plan, child as object)),
    ],
  };
}

function removals(step: Step, { gone, connected }: Moves, count: number): Dictionary {
  const { link } = step.field.options;
  if (!step.relation?.many) {
    if (link) return connected.length === 0 ? { disconnect: true } : {};
    return gone.length > 0 ? { delete: true } : {};
  }
  if (gone.length === 0) return {};
  // Input replaces all the children that have no key, but the query may have passed over some, and those must stay.
  if (gone.length === count && (childPlan(step) as Plan).keys.length === 0)
    return { deleteMany: gone.map((row) => whereColumns(step, row)) };
  return { [link ? 'disconnect' : 'delete']: gone.map((row) => whereKey(step, row)) };
}

/** The nested writes of one relation. Prisma runs them in this order, and what goes may free a unique value. */
function nestedWrites(step: Step, previous: unknown, entry: Entry): Dictionary {
  const many = step.relation?.many;
  const before = new Set(asChildren(step, previous));
  for (const row of before) checkIsRow(step, row);
  const moves = movesOf(step, before, entry);
  const update = (child: Draft): Dictionary => ({
    where: { ...(many && whereKey(step, rowOf(child))), ...whereVersion(child) },
    data: dataOf(child),
  });
  const writes = Object.entries({
    connect: moves.connected.map((row) => whereKey(step, row)),
    update: moves.updated.map(update),
    create: moves.created,
  }).flatMap(([name, items]) => (items.length > 0 ? [[name, many ? items : items[0]] as const] : []));
  return { ...removals(step, moves, before.size), ...Object.fromEntries(writes) };
}

/** The `create` of an instance that was put, or that a default or an initializer made. */
function dataOfInstance(plan: Plan, instance: object): Dictionary {
  const data: Dictionary = {};
  // This plan has the relations that the call leaves out too.
  for (const step of siblingOf(variantOf(plan, instance), TRUSTED).steps.filter(
    ({ assignable }) => assignable,
  ))
    write(data, step, entryOfValue(step, readProperty(instance, step.property)), false);
  return data;
}

function entryOfValue(step: Step, value: unknown): Entry {
  return plainEntry(step, value, undefined, true);
}

function write(data: Dictionary, step: Step, entry: Entry, isStored: boolean, row?: Dictionary): void {
  const { property, relation } = step;
  // Another variant is staged as a new instance, so its entries do not know what the row holds.
  const previous = row ? readProperty(row, property) : ifLoaded(entry.previous);
  if (!relation) {
    if (isStored || entry.outcome !== undefined) data[property] = columnValue(step, entry.outcome, previous);
    return;
  }
  // Prisma gives `null` or `[]` for a relation that it has loaded.
  if (isStored && previous === undefined && needsLoading(step)) refuseUnloaded(step);
  if (!isStored && !entry.children && isNothing(entry.outcome)) return;
  const writes = nestedWrites(step, previous, entry);
  if (Object.keys(writes).length > 0) data[property] = writes;
}

function dataOf(draft: Draft): Dictionary {
  const { target, continues, reader, entries = [] } = draft;
  const { schema, steps } = siblingOf(reader.plan, TRUSTED);
  const data: Dictionary = {};
  if (target) {
    for (const step of steps) if (wasTakenForEmpty(target, step)) refuseUnselected(step);
    for (const entry of entries) if (entry?.changed) write(data, entry.step, entry, true);
    return data;
  }
  const initial = schema.options.construct ? {} : previewOfNew(schema, {});
  for (const step of steps.filter(({ assignable, fixed }) => assignable && !(fixed && continues))) {
    const staged = entryOf(draft, step);
    const entry =
      staged.children || hasValue(staged) ? staged : entryOfValue(step, readProperty(initial, step.property));
    if (entry.children || entry.outcome !== undefined)
      write(data, entry.step, entry, continues !== undefined, continues);
  }
  return data;
}

function asDraftChangeset(verb: string, changeset: unknown): DraftChangeset {
  return changeset instanceof DraftChangeset
    ? changeset
    : throwSchemaError(`${verb} takes what Morph.changeset returns.`);
}

/**
 * The `data` for Prisma's `update`, or for a changeset of a class its `create`: the columns that change, and nested
 * writes. Nothing is applied.
 * @throws MorphError if the changeset has issues.
 * @example prisma.order.update({ where: { id }, data: toPrisma(Morph.changeset(row, body, { schema: Order })) })
 */
export function toPrisma<Data = Record<string, unknown>>(
  changeset: Pick<Changeset, 'valid' | 'issues' | 'diff'>,
): Data {
  return dataOf(DraftChangeset.accepted(asDraftChangeset('toPrisma', changeset))) as Data;
}

/** `toPrisma`, after waiting for async rules and links. */
export async function toPrismaAsync<Data = Record<string, unknown>>(
  changeset: Pick<Changeset, 'valid' | 'issues' | 'diff'>,
): Promise<Data> {
  return dataOf(await DraftChangeset.acceptedAsync(asDraftChangeset('toPrismaAsync', changeset))) as Data;
}
