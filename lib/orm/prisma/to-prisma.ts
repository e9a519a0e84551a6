import { DraftChangeset } from '../../changeset/changeset';
import type { Changeset } from '../../changeset/changeset-types';
import { asChildren, existingOf } from '../../changeset/children';
import { type Draft, type Entry, entryOf, hasValue, ifLoaded, plainEntry } from '../../changeset/draft';
import { needsLoading, refuseUnloaded } from '../../changeset/stage-relation';
import { mistake } from '../../issues/mistakes';
import { childPlan, type Plan, type Step } from '../../plan/model';
import { previewOfNew } from '../../schema/preview';
import { type Dictionary, isNothing, isObject, readProperty, toList } from '../../values/objects';
import { columnValue } from './columns';

function valuesOf(steps: readonly Step[], row: unknown): Dictionary {
  const values = steps.map((step) => {
    const held = isObject(row) ? readProperty(row, step.property) : row;
    if (held === undefined)
      mistake(`${step.label} is needed to tell Prisma which row is meant. Select it too.`);
    return [step.property, isNothing(held) ? null : columnValue(step, held, held)];
  });
  return Object.fromEntries(values) as Dictionary;
}

/** Prisma names a key of several fields by joining them, unless the schema gives it another name. */
function whereKey(relation: Step, row: unknown): Dictionary {
  const { keys, schema } = childPlan(relation) as Plan;
  if (keys.length === 0)
    mistake(`${relation.label}: Prisma needs a key to find a row, and ${schema.name} has none.`);
  const values = valuesOf(keys, row);
  return keys.length === 1 ? values : { [keys.map(({ property }) => property).join('_')]: values };
}

/** The version that the child had when it was read, so that Prisma fails if another update has come between. */
function whereVersion(child: Draft): Dictionary {
  const { locks } = child.reader.plan;
  return valuesOf(
    locks,
    Object.fromEntries(locks.map((step) => [step.property, entryOf(child, step).previous ?? null])),
  );
}

/** The existing row that a child is, though it may have become another variant. */
function rowOf(child: Draft): unknown {
  return existingOf(child) ?? child.continues;
}

/** The nested writes of one relation. Prisma runs them in this order, and what goes may free a unique value. */
function nestedWrites(step: Step, previous: unknown, entry: Entry): Dictionary {
  const { children } = entry;
  const { many } = step.relation as { many: boolean };
  const drafts = children?.drafts ?? [];
  const [before, after] = [new Set(asChildren(step, previous)), new Set(drafts.map(rowOf))];
  const mayGo = children?.keepsOthers ? [...(children.removed ?? [])] : [...before];
  const gone = mayGo.filter((row) => !after.has(row));
  const given = children ? [] : toList(hasValue(entry) ? (entry.outcome ?? undefined) : undefined);
  // A default gives rows for a `link` relation, and else new instances.
  const connected = [...drafts.map(rowOf), ...(step.field.options.link ? given : [])].filter(
    (row) => row !== undefined && !before.has(row),
  );
  const created = [
    ...drafts.filter((child) => rowOf(child) === undefined).map(dataOf),
    ...(step.field.options.link
      ? []
      : given.map((child) => dataOfInstance(childPlan(step) as Plan, child as object))),
  ];
  const updated = drafts.filter((child) => child.changed && rowOf(child) !== undefined);
  const writes: Dictionary = {};
  const add = (name: string, items: readonly unknown[]): unknown =>
    items.length > 0 && (writes[name] = many ? items : items[0]);

  const leave = step.field.options.link ? 'disconnect' : 'delete';
  const isKeyless = (childPlan(step) as Plan).keys.length === 0;
  if (!many && (step.field.options.link ? connected.length === 0 : gone.length > 0)) writes[leave] = true;
  else if (many && isKeyless && gone.length > 0 && gone.length === before.size) writes.deleteMany = {};
  else if (many)
    add(
      leave,
      gone.map((row) => whereKey(step, row)),
    );
  add(
    'connect',
    connected.map((row) => whereKey(step, row)),
  );
  add(
    'update',
    updated.map((child) => ({
      where: { ...(many && whereKey(step, rowOf(child))), ...whereVersion(child) },
      data: dataOf(child),
    })),
  );
  add('create', created);
  return writes;
}

/** The `create` of an instance that a default or an initializer made. */
function dataOfInstance({ steps }: Plan, instance: object): Dictionary {
  const data: Dictionary = {};
  for (const step of steps.filter(({ assignable }) => assignable))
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
  const { schema, steps } = reader.plan;
  const data: Dictionary = {};
  if (target) {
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
    : mistake(`${verb} takes what Morph.changeset returns.`);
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
