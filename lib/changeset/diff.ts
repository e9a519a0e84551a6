import { refuseAsync } from '../engine/outcome';
import type { PathSegment } from '../issues/issue';
import { childPlan, type Plan } from '../plan/model';
import { INSPECT } from '../schema/redact';
import { schemaOfInstance } from '../schema/schema-of';
import type { Type } from '../types/contract';
import { descriptorOf, type Dictionary, isObject } from '../values/objects';
import { asChildren, existingOf, membersAfter, valueOf } from './children';
import { type Children, type Draft, draftsIn, type Entry, hasValue, ifLoaded } from './draft';
import type { Instances } from './instances';
import { Previews } from './previews';
import { isSecret, ShownValues } from './shown-values';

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
  /**
   * The key of the child that the path ends at or in: its value, or an object for a key of several fields. It is
   * in JSON and in `console.log`, but not enumerable.
   */
  readonly key?: unknown;
}

/** Where a change is. */
interface Place {
  readonly path: PathSegment[];
  readonly key: unknown;
}

/** `key` is not enumerable, because programs compare changes with objects of the other four properties. */
function changeAt({ path, key }: Place, op: Change['op'], from: unknown, to: unknown): Change {
  const change = { op, path, from, to };
  if (key === undefined) return change;
  const withKey = { value: (): Change => ({ ...change, key }) };
  return Object.defineProperties(change, { key: { value: key }, toJSON: withKey, [INSPECT]: withKey });
}

/** Tells what one draft changes. It reads the old values from the draft, so applying it makes no difference. */
export class Differ {
  private readonly previews: Previews;
  private readonly values: ShownValues;
  private readonly ancestors: unknown[] = [];

  constructor(
    private readonly root: Draft,
    private readonly instances: Instances,
  ) {
    this.previews = new Previews(instances);
    this.values = new ShownValues(root.reader.plan.orm);
  }

  changes(): Change[] {
    this.ancestors.length = 0;
    for (const draft of draftsIn(this.root))
      if (!draft.target && draft !== this.root) this.noteUnreadable(draft);
    return this.object(this.root, { path: [], key: undefined });
  }

  /** The new values by property, with a child's own changes in its place. */
  summary({ entries = [], target }: Draft = this.root): Dictionary {
    const summary: Dictionary = {};
    for (const entry of entries) {
      if (!entry?.changed) continue;
      const { field, property } = entry.step;
      const summarize = (child: Draft): unknown =>
        child.link ? (child.link.key.length === 1 ? child.link.key[0] : child.link.key) : this.summary(child);
      const children = entry.children?.drafts.map(summarize);
      const value = !children ? entry.outcome : entry.step.relation?.many ? children : children[0];
      summary[property] =
        children && !isSecret(field) ? value : this.values.show(field, field.type, value, new Set([target]));
    }
    return summary;
  }

  /** To be called just before the draft is applied. An ORM then changes the children that come and go. */
  rememberChildren(): void {
    for (const { entries = [] } of draftsIn(this.root)) {
      for (const entry of entries) {
        if (!entry?.changed || !entry.step.relation) continue;
        const { step, previous, children } = entry;
        const existing = new Set(asChildren(step, previous));
        const coming = (children?.drafts ?? []).filter((child) => !existing.delete(existingOf(child)));
        const shown = children?.keepsOthers ? (children.removed ?? []) : existing;
        const replaced = coming.map(({ replaces }) => replaces);
        for (const child of [...shown, ...replaced, ...coming.map(existingOf)])
          if (isObject(child)) this.values.remember(child, (childPlan(step) as Plan).schema);
      }
    }
    for (const instance of this.instances.all) {
      const schema = schemaOfInstance(instance);
      if (schema) this.values.remember(instance, schema);
    }
  }

  private noteUnreadable(draft: Draft): void {
    const { prototype } = draft.reader.plan.schema.target;
    for (const entry of draft.entries ?? []) {
      if (!entry || entry.step.field.storage !== 'accessor' || !hasValue(entry)) continue;
      const { property } = entry.step;
      if (!descriptorOf(prototype, property)?.get)
        this.values.noteUnreadable(this.previews.of(draft), property, entry.outcome);
    }
  }

  private object(draft: Draft, place: Place): Change[] {
    this.ancestors.push(draft.target);
    const changes = (draft.entries ?? []).flatMap((entry) =>
      entry?.changed ? this.field(entry, { path: [...place.path, entry.step.property], key: place.key }) : [],
    );
    this.ancestors.pop();
    return changes;
  }

  /** A child whose class has no key belongs to the keyed one above it. */
  private placeOf({ step }: Entry, child: unknown, { path, key }: Place, index?: number): Place {
    const { schema } = childPlan(step) as Plan;
    return {
      path: index === undefined ? path : [...path, index],
      key: schema.keys.length > 0 && !isSecret(step.field) ? this.values.keyOf(child, schema) : key,
    };
  }

  private change(
    place: Place,
    op: Change['op'],
    { step }: Entry,
    type: Type,
    from: unknown,
    to: unknown,
  ): Change {
    const [before, after] = [from, to].map((value) =>
      this.values.show(step.field, type, value, new Set(this.ancestors)),
    );
    return changeAt(place, op, before, after);
  }

  private field(entry: Entry, place: Place): Change[] {
    const { step, children } = entry;
    const { field, relation } = step;
    const previous = ifLoaded(entry.previous);
    if (children && !isSecret(field)) {
      const [first] = children.drafts;
      if (!relation?.many && first.target && first.target === previous)
        return this.object(first, this.placeOf(entry, previous, place));
      if (relation?.many && (first || Array.isArray(previous))) return this.list(entry, children, place);
    }
    const value = valueOf(undefined, entry, (child) => this.previews.of(child));
    const at = relation && !relation.many ? this.placeOf(entry, value ?? previous, place) : place;
    return [this.change(at, 'set', entry, field.type, previous, value)];
  }

  private list(entry: Entry, children: Children, place: Place): Change[] {
    const { step, previous } = entry;
    const type = step.field.type.kind === 'container' ? step.field.type.element : step.field.type;
    const members = membersAfter(step, previous, children);
    const existing = members.map((member) => (member.draft ? existingOf(member.draft) : member.kept));
    const staying = new Set(existing);
    // By the order among those that stay, so that adding or removing one child does not move all the others.
    const positions = new Map<unknown, [index: number, rank: number]>();
    const removals = asChildren(step, previous).flatMap((child, index) => {
      const stays = staying.has(child) && !positions.has(child);
      if (stays) positions.set(child, [index, positions.size]);
      if (stays || (children.keepsOthers && staying.has(child))) return [];
      return [this.change(this.placeOf(entry, child, place, index), 'remove', entry, type, child, undefined)];
    });
    let rank = 0;
    const others = members.flatMap(({ draft }, index) => {
      if (draft?.link?.answer) refuseAsync(step.label);
      const position = positions.get(existing[index]);
      if (!position) {
        const child = draft?.entries && this.previews.of(draft);
        return child === undefined
          ? []
          : [this.change(this.placeOf(entry, child, place, index), 'add', entry, type, undefined, child)];
      }
      const isMoved = position[1] !== rank++ && position[0] !== index;
      if (!isMoved && !draft?.changed) return [];
      const at = this.placeOf(entry, existing[index], place, index);
      return [
        ...(isMoved ? [changeAt(at, 'move', position[0], index)] : []),
        ...(draft ? this.object(draft, at) : []),
      ];
    });
    return [...removals, ...others];
  }
}
