import { computedValue, heldValue, isSpread } from '../../engine/interpreted/write';
import type { WriteRun } from '../../engine/write-run';
import type { PathSegment } from '../../issues/issue';
import { NOT_AN_OBJECT, Problem } from '../../issues/problem';
import { throwSchemaError, within } from '../../issues/schema-errors';
import type { ContainerPlan, Plan, Step as Field, ValuePlan } from '../../plan/model';
import { visibleContentsOf, writingPlanOf } from '../../plan/visibility';
import { isNothing, isObject, isThenable } from '../../values/objects';
import { isLocalName, isQualifiedName } from '../document/names';
import type { Prefixes } from '../namespaces';
import { type Place, placeOf } from './places';
import { spelled, type Tag } from './tag';
import { textFor } from './texts';

const NOT_A_NAME = new Problem('invalid', 'is not a name that an XML element can have');
const NULL_IN_TEXT = new Problem('invalid', 'is null, which a list with a "separator" cannot hold');
const EMPTY_INSIDE = new Problem('invalid', 'is an empty container inside another, which XML cannot hold');
const HAS_SEPARATOR = new Problem('invalid', 'has the "separator" of its list', { option: 'separator' });
const NULL_IN_ATTRIBUTE = new Problem('invalid', 'is null, which would not be read back from an attribute', {
  option: 'xpath',
});
const LOSES_SPACE = new Problem(
  'invalid',
  `is blank or has white space around it, which is read back only with the field's "whitespace" option`,
  { option: 'whitespace' },
);

/** What a field's path must find in the finished document: these texts, or these elements. */
export interface Expectation {
  readonly field: Field;
  readonly from: Tag;
  readonly prefixes: Prefixes;
  readonly found: readonly (string | null | Tag)[];
}

/** One field of one instance. */
interface Site {
  readonly field: Field;
  readonly plan: Plan;
  readonly prefixes: Prefixes;
  readonly depth: number;
}

/** Turns an instance into tags. A `Problem` that it throws is about the value at `path`. */
export class InstanceWriter {
  readonly path: PathSegment[] = [];
  readonly expectations: Expectation[] = [];

  constructor(private readonly run: WriteRun) {}

  writeObject(declared: Plan, object: object, tag: Tag, outer: Prefixes, depth: number): void {
    const { run, path } = this;
    const plan = writingPlanOf(declared, object);
    const prefixes = outer.within(declared.schema.options.namespaces).within(plan.schema.options.namespaces);
    run.checkDepth(depth);
    run.descend(object, depth);
    for (const field of plan.steps) {
      if (!field.included) continue;
      path.push(field.property);
      const held = field.field.options.compute
        ? run.whenThere(computedValue(field, object, run), field.label, depth, (value) => value)
        : heldValue(field, object);
      // As in a dump, a reference back to an ancestor and a lazy relation are left out.
      const kept = isThenable(held) || run.isAncestor(held, depth + 1) ? undefined : held;
      this.writeField(kept, tag, { field, plan, prefixes, depth });
      path.pop();
    }
  }

  private writeField(held: unknown, from: Tag, site: Site): void {
    const { field, prefixes, depth } = site;
    const value = field.value as ValuePlan;
    if (isSpread(field)) {
      const parts = value.kind === 'aggregate' && !isNothing(held) ? value.split?.(held) : held;
      if (isObject(parts)) this.writeObject(field.inline as Plan, parts, from, prefixes, depth + 1);
      return;
    }
    const place = placeOf(field);
    if (place.root?.name && spelled(place.root.name) !== from.name)
      throwSchemaError(
        `${field.label}: the path "${place.path.text}" names another root than "${from.name}". See the "root" option.`,
      );
    const found =
      held === undefined && !place.path.isTest ? [] : this.writeValue(held, value, place, from, site);
    this.expectations.push({ field, from, prefixes, found });
  }

  private writeValue(
    held: unknown,
    value: ValuePlan,
    place: Place,
    from: Tag,
    site: Site,
  ): Expectation['found'] {
    if (place.path.isTest) {
      if (held) this.writeText(this.tagAt(place, from, 0, site), place.part ? 'true' : '', place, site, true);
      return [String(Boolean(held))];
    }
    if (value.kind !== 'container' || value.type.container.keyed || value.serialize)
      return this.writeItem(held, value, place, from, 0, site);
    // No element can stand for the list itself.
    if (held === null) return [];
    const items = this.itemsOf(held, value, site);
    const { separator } = site.field.field.options;
    if (separator === undefined || items.length === 0)
      return this.each(items, (item, index) =>
        this.writeItem(item, value.element, { ...place, orAttribute: false }, from, index, site),
      );
    const texts = this.each(items, (item) => {
      const text = textFor(item, value.element, site.field, site.plan, this.run);
      if (text?.includes(separator)) throw HAS_SEPARATOR;
      if (text === null && (items.length === 1 || !value.element.isEmpty(''))) throw NULL_IN_TEXT;
      return [text ?? ''];
    });
    return this.placeText(texts.join(separator), place, from, 0, site);
  }

  private itemsOf(
    held: unknown,
    { type: { container } }: ContainerPlan,
    { depth }: Site,
  ): readonly unknown[] {
    const contents = container.open(held);
    if (!contents) throw container.problem;
    return contents.items.filter((item) => !this.run.isAncestor(item, depth + 1));
  }

  private each<Result>(
    items: readonly unknown[],
    write: (item: unknown, index: number) => readonly Result[],
    keys?: readonly string[],
  ): Result[] {
    return items.flatMap((item, index) => {
      this.path.push(keys?.[index] ?? index);
      const results = write(item ?? null, index);
      this.path.pop();
      return results;
    });
  }

  private writeItem(
    held: unknown,
    value: ValuePlan,
    place: Place,
    from: Tag,
    index: number,
    site: Site,
  ): Expectation['found'] {
    if (value.kind === 'scalar' || value.serialize)
      return this.placeText(textFor(held, value, site.field, site.plan, this.run), place, from, index, site);
    if (held === null && place.elements.length === 0) return [from];
    const tag = this.tagAt(place, from, index, site);
    this.fill(tag, held, value, site);
    return [tag];
  }

  /** Writes a value that has an element to itself. */
  private fill(tag: Tag, held: unknown, value: ValuePlan, site: Site): void {
    const { field, plan, prefixes, depth } = site;
    if (held === null) return tag.set('xsi:nil', 'true', prefixes);
    if (value.kind === 'scalar' || value.serialize)
      return this.setText(tag, textFor(held, value, field, plan, this.run), site);
    if (value.kind !== 'container') {
      if (!isObject(held)) throw NOT_AN_OBJECT;
      this.writeObject(value.plan, held, tag, prefixes, depth + 1);
      // A blank element stands for no instance.
      if (tag.isBlank) tag.set('xsi:nil', 'false', prefixes);
      return;
    }
    const contents = visibleContentsOf(value.type.container, held, plan);
    if (!contents) throw value.type.container.problem;
    if (contents.items.length === 0 && value !== field.value) throw EMPTY_INSIDE;
    const { element } = value;
    const keys = value.type.container.keyed ? contents.keys?.map(String) : undefined;
    const add = (item: unknown, index: number): never[] => {
      const name = keys?.[index] ?? 'item';
      if (!isLocalName(name)) throw NOT_A_NAME;
      // A list in a record repeats the element of its key.
      const repeats = keys && element.kind === 'container' && !element.type.container.keyed;
      const items = repeats ? this.itemsOf(item ?? [], element, site) : [item];
      if (items.length === 0) throw EMPTY_INSIDE;
      for (const each of items)
        this.fill(tag.add(name, prefixes), each ?? null, repeats ? element.element : element, site);
      return [];
    };
    this.each(contents.items, add, keys);
  }

  private tagAt({ elements }: Place, from: Tag, index: number, { field, prefixes }: Site): Tag {
    return within(field.label, () =>
      elements.reduce(
        (tag, step, level) => tag.childFor(step, level === elements.length - 1 ? index : 0, prefixes),
        from,
      ),
    );
  }

  private placeText(
    text: string | null,
    place: Place,
    from: Tag,
    index: number,
    site: Site,
  ): Expectation['found'] {
    const { elements, part, orAttribute } = place;
    const { field } = site;
    const { options } = field.field;
    // An attribute keeps what an element loses.
    if (orAttribute && text !== null && !options.whitespace && (text === '' || text !== text.trim())) {
      const attribute = { ...elements[elements.length - 1], axis: 'attribute' } as const;
      return this.placeText(
        text,
        { ...place, elements: elements.slice(0, -1), part: attribute, orAttribute: false },
        from,
        0,
        site,
      );
    }
    if (text === null && (part || elements.length === 0)) {
      const isItem = typeof this.path.at(-1) === 'number';
      const value = isItem && field.value?.kind === 'container' ? field.value.element : field.value;
      if (part?.axis === 'attribute' && value?.isEmpty(''))
        return this.placeText('', place, from, index, site);
      if (isItem || field.enforced || !isNothing(options.default)) throw NULL_IN_ATTRIBUTE;
      return [];
    }
    this.writeText(this.tagAt(place, from, index, site), text, place, site, false);
    return [text];
  }

  private writeText(tag: Tag, text: string | null, { part }: Place, site: Site, isMarker: boolean): void {
    const { field, prefixes } = site;
    if (part?.axis === 'name') {
      if (!isQualifiedName(text as string)) throw NOT_A_NAME;
      within(field.label, () => tag.rename(text as string, prefixes));
    } else if (part?.name) {
      const name = spelled(part.name);
      within(field.label, () => tag.set(name, text as string, prefixes));
    } else if (!isMarker) this.setText(tag, text, site);
  }

  private setText(tag: Tag, text: string | null, { field, prefixes }: Site): void {
    if (text === null) return tag.set('xsi:nil', 'true', prefixes);
    if (!field.field.options.whitespace && (text === '' || text !== text.trim())) throw LOSES_SPACE;
    tag.text = text;
  }
}
