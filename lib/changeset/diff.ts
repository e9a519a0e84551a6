import type { PathSegment } from '../issues/issue';
import { DEFAULT_SETTINGS } from '../issues/run';
import type { Field } from '../schema/model';
import { MASK } from '../schema/redact';
import { schemaOf, schemaOfInstance } from '../schema/schema-of';
import { storedFields } from '../schema/stand-ins';
import type { Type } from '../types/contract';
import { type Dictionary, isNothing, isObject, readProperty } from '../values/objects';
import {
  type Children,
  currentChildren,
  currentValue,
  type Draft,
  type Entry,
  membersOf,
  valueOf,
} from './draft';
import { sketchOf } from './results';

/** One step of `changeset.diff()`. Instances in `from` and `to` are shown as plain objects. */
export interface Change {
  /** `set` is for a value or a whole relation; the others are for one child of a `@HasMany`. */
  readonly op: 'set' | 'add' | 'remove' | 'move';
  /** Property names and indexes. An index is the child's new one, or for `remove` its old one. */
  readonly path: PathSegment[];
  /** The old value or child; for `move`, the old index. */
  readonly from: unknown;
  /** The new value or child; for `move`, the new index. */
  readonly to: unknown;
}

/** A value as plain data, with what is redacted masked at any depth. Each object is shown once. */
function snapshot(type: Type, value: unknown, seen: Set<unknown>, depth = 0): unknown {
  if (!isObject(value)) return value;
  if (type.kind === 'container') {
    const contents = type.container.open(value);
    return (
      contents &&
      type.container.build(
        contents.items.map((item) => snapshot(type.element, item, seen, depth)),
        contents.keys,
      )
    );
  }
  const schema = schemaOfInstance(value) ?? (type.kind === 'class' ? schemaOf(type.target()) : undefined);
  if (!schema) return value;
  if (seen.has(value) || depth > DEFAULT_SETTINGS.maxDepth) return undefined;
  seen.add(value);
  const result: Dictionary = {};
  for (const field of storedFields(schema)) {
    const shown = show(field, field.type, readProperty(value, field.property), seen, depth + 1);
    if (shown !== undefined) result[field.property] = shown;
  }
  return result;
}

/** An aggregate may hold a part in any form, so one secret part makes it secret. */
function isSecret({ options, aggregation }: Field): boolean {
  return (
    options.redact === true ||
    options.writeOnly === true ||
    (aggregation !== undefined && schemaOf(aggregation.parts()).fields.some(isSecret))
  );
}

function show(field: Field, type: Type, value: unknown, seen: Set<unknown>, depth = 0): unknown {
  return isSecret(field) && !isNothing(value) ? MASK : snapshot(type, value, seen, depth);
}

class Differ {
  readonly changes: Change[] = [];
  private readonly ancestors: unknown[] = [];

  object(draft: Draft, path: readonly PathSegment[]): void {
    this.ancestors.push(draft.target);
    for (const entry of draft.entries ?? [])
      if (entry?.changed) this.field(draft, entry, [...path, entry.step.property]);
    this.ancestors.pop();
  }

  private push(
    op: Change['op'],
    path: PathSegment[],
    field: Field,
    type: Type,
    from: unknown,
    to: unknown,
  ): void {
    const [before, after] = [from, to].map((value) => show(field, type, value, new Set(this.ancestors)));
    this.changes.push({ op, path, from: before, to: after });
  }

  private field({ target }: Draft, entry: Entry, path: PathSegment[]): void {
    const { step, children } = entry;
    const { field } = step;
    const current = currentValue(target, step);
    if (children && !isSecret(field)) {
      const [first] = children.drafts;
      if (field.kind === 'hasOne' && first.target && first.target === current)
        return this.object(first, path);
      if (field.kind === 'hasMany' && (first || Array.isArray(current)))
        return this.list(target, entry, children, path);
    }
    this.push('set', path, field, field.type, current, valueOf(target, entry, sketchOf));
  }

  private list(
    target: Dictionary | undefined,
    { step }: Entry,
    children: Children,
    path: PathSegment[],
  ): void {
    const { field } = step;
    const type = field.type.kind === 'container' ? field.type.element : field.type;
    const before = currentChildren(target, step);
    const members = membersOf(target, step, children);
    const staying = new Set(members.map((member) => (member.draft ? member.draft.target : member.kept)));
    // By the order among those that stay, so that adding or removing one child does not move all the others.
    const positions = new Map<unknown, [index: number, rank: number]>();
    before.forEach((child, index) => {
      if (staying.has(child) && !positions.has(child)) positions.set(child, [index, positions.size]);
      else if (!children.keepsOthers || !staying.has(child))
        this.push('remove', [...path, index], field, type, child, undefined);
    });
    let rank = 0;
    members.forEach((member, index) => {
      const position = positions.get(member.draft ? member.draft.target : member.kept);
      if (!position)
        return (
          member.draft?.entries &&
          this.push('add', [...path, index], field, type, undefined, sketchOf(member.draft))
        );
      if (position[1] !== rank++ && position[0] !== index)
        this.changes.push({ op: 'move', path: [...path, index], from: position[0], to: index });
      return member.draft && this.object(member.draft, [...path, index]);
    });
  }
}

export function diffOf(draft: Draft): Change[] {
  const differ = new Differ();
  differ.object(draft, []);
  return differ.changes;
}
