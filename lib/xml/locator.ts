import type { IssueParams } from '../issues/issue';
import { Problem } from '../issues/problem';
import type { Run } from '../issues/run';
import type { Variants } from '../schema/model';
import { schemaOf } from '../schema/schema-of';
import type { Locator, Site } from '../sources/source';
import type { Cursor } from './cursor';
import type { Element } from './document/element';
import type { FieldPath } from './field-paths';
import type { Namespaces, Prefixes } from './namespaces';
import type { Match } from './path/selector';
import { type ConvertMatches, fromMatches, isSequence } from './raw-values';
import { wrappedRecord, wrapperProblem, wrapsTexts } from './wrappers';

function stop(run: Run, thrown: unknown): Problem {
  if (!(thrown instanceof Problem)) throw thrown;
  return (run.stoppedBy ??= thrown);
}

/** Finds a field from the element of its instance. */
export class ElementLocator implements Locator {
  readonly params: IssueParams;
  /** Its class's, over those of the classes that read the same element. Completed once the plan is. */
  namespaces: Namespaces | undefined;
  /** For a list of instances, the fields of an item. Known once the plan is. */
  itemFields: readonly ElementLocator[] = [];
  private readonly path: readonly string[];
  private readonly convert: ConvertMatches;
  /** Set if the field is the tag of these variants. */
  private readonly variants: Variants | undefined;
  /** What the items are, for a list that is found by its name: that may be the name of an element around them. */
  private readonly items: string | undefined;
  private readonly name: string;

  constructor(
    { schema, field: { property, type, options }, names }: Site,
    private readonly paths: readonly FieldPath[],
  ) {
    this.params = { xpath: paths.map(({ text }) => text).join(' | ') };
    this.namespaces = schema.options.namespaces;
    this.path = [property];
    this.convert = fromMatches(type, options);
    this.variants = schema.variants?.property === property ? schema.variants : undefined;
    const isNamedList = type.kind === 'container' && isSequence(type) && options.xpath === undefined;
    this.items = isNamedList ? type.element.kind : undefined;
    this.name = names[0].join('/');
  }

  find(cursor: Cursor, run: Run): unknown {
    const raw = this.rawValue(cursor, run);
    // Once the tag is known, so are the variant's namespaces, which its children inherit from the record.
    const variant = typeof raw === 'string' && this.variants?.classes.get(raw.trim());
    if (variant) cursor.prefixes = cursor.prefixes.within(schemaOf(variant).options.namespaces);
    return raw;
  }

  pathIn(): readonly string[] {
    return this.path;
  }

  private rawValue(cursor: Cursor, run: Run): unknown {
    const prefixes = cursor.prefixes.within(this.namespaces);
    for (const { first } of this.paths) {
      const matches = cursor.selector.select(first, cursor.element, prefixes);
      if (matches.length === 0) continue;
      const item = this.items && this.wrappedItem(matches, cursor, prefixes);
      if (item) return wrapperProblem(this.name, item);
      try {
        return this.convert(matches, cursor, prefixes);
      } catch (thrown) {
        return stop(run, thrown);
      }
    }
    return undefined;
  }

  private wrappedItem(
    matches: readonly Match[],
    { selector }: Cursor,
    prefixes: Prefixes,
  ): Element | undefined {
    if (this.items === 'scalar') {
      const wrapper = matches.find((match) => typeof match !== 'string' && wrapsTexts(match));
      return (wrapper as Element | undefined)?.first;
    }
    if (this.items !== 'class' || matches.length > 1) return undefined;
    return wrappedRecord(matches[0] as Element, (element) =>
      this.itemFields.some(({ paths, namespaces }) =>
        paths.some(({ first }) => selector.select(first, element, prefixes.within(namespaces)).length > 0),
      ),
    );
  }
}
