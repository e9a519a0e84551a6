import type { IssueParams } from '../issues/issue';
import { Problem } from '../issues/problem';
import type { Run } from '../issues/run';
import type { Variants } from '../schema/model';
import { schemaOf } from '../schema/schema-of';
import type { Locator, Site } from '../sources/source';
import type { Cursor } from './cursor';
import { splitName } from './document/names';
import type { Element } from './document/tree';
import type { Namespaces, Prefixes } from './namespaces';
import { underOtherPrefix } from './other-prefix';
import type { Match } from './path/selector';
import type { Path } from './path/step';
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
  /** Its absence is an issue. Known once the plan is. */
  isRequired = false;
  private readonly path: readonly string[];
  private readonly convert: ConvertMatches;
  /** Set if the field is the tag of these variants. */
  private readonly variants: Variants | undefined;
  /** The values that it may have as a tag, of those variants or of the class itself. */
  private readonly tags: readonly unknown[];
  /** What the items are, for a list that is found by its name: that may be the name of an element around them. */
  private readonly items: string | undefined;
  private readonly name: string;

  constructor(
    { schema, field: { property, type, options }, names }: Site,
    readonly paths: readonly Path[],
  ) {
    this.params = { xpath: paths.map(({ text }) => text).join(' | ') };
    this.namespaces = schema.options.namespaces;
    this.path = [property];
    this.convert = fromMatches(type, options);
    this.variants = schema.variants?.property === property ? schema.variants : undefined;
    this.tags = [...(this.variants?.classes.keys() ?? schema.tags.get(property)?.all ?? [])];
    const isNamedList = type.kind === 'container' && isSequence(type) && options.xpath === undefined;
    this.items = isNamedList ? type.element.kind : undefined;
    this.name = names[0].join('/');
  }

  find(cursor: Cursor, run: Run): unknown {
    const raw = this.rawValue(cursor, run);
    const { tags } = this;
    if (tags.length === 0 || typeof raw !== 'string') return raw;
    // The prefix of a tag such as xsi:type="ns2:Cat" is the document's own choice.
    const { local } = splitName(raw.trim());
    const tag = !tags.includes(raw.trim()) && tags.includes(local) ? local : raw;
    // Once the tag is known, so are the variant's namespaces, which its children inherit from the record.
    const variant = this.variants?.classes.get(tag.trim());
    if (variant) cursor.prefixes = cursor.prefixes.within(schemaOf(variant).options.namespaces);
    return tag;
  }

  pathIn(): readonly string[] {
    return this.path;
  }

  private rawValue(cursor: Cursor, run: Run): unknown {
    const prefixes = cursor.prefixes.within(this.namespaces);
    for (const path of this.paths) {
      const matches = cursor.selector.find(path, cursor.element, prefixes);
      if (matches.length === 0) continue;
      const item = this.items === undefined ? undefined : this.wrappedItem(matches, cursor, prefixes);
      if (item !== undefined) return wrapperProblem(this.name, cursor.tree.nameOf(item));
      try {
        return this.convert(matches, cursor, prefixes);
      } catch (thrown) {
        return stop(run, thrown);
      }
    }
    return this.isRequired
      ? underOtherPrefix(
          cursor,
          this.paths.flatMap(({ branches }) => branches),
        )
      : undefined;
  }

  private wrappedItem(
    matches: readonly Match[],
    { selector, tree }: Cursor,
    prefixes: Prefixes,
  ): Element | undefined {
    if (this.items === 'scalar') {
      const wrapper = matches.find((match) => typeof match === 'number' && wrapsTexts(tree, match));
      return wrapper === undefined ? undefined : (wrapper as Element) + 1;
    }
    if (this.items !== 'class' || matches.length > 1) return undefined;
    return wrappedRecord(tree, matches[0] as Element, (element) =>
      this.itemFields.some(({ paths, namespaces }) =>
        paths.some(({ branches }) =>
          branches.some((branch) => selector.select(branch, element, prefixes.within(namespaces)).length > 0),
        ),
      ),
    );
  }
}
