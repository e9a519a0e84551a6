import { throwSchemaError } from '../../issues/schema-errors';
import { splitName, type WrittenName } from '../document/names';
import { type Element, SCHEMA_INSTANCE, type Tree } from '../document/tree';
import { TreeBuilder } from '../document/tree-builder';
import type { Prefixes } from '../namespaces';
import type { Step } from '../path/step';

/** `*:name` is written without a prefix. */
export function spelled({ prefix, local }: WrittenName): string {
  return prefix === '' || prefix === '*' ? local : `${prefix}:${local}`;
}

/** An element while it is written. */
export class Tag {
  text = '';
  readonly attributes = new Map<string, string>();
  private readonly children: Tag[] = [];
  /** The children by the step that made them, since several fields may write to one. */
  private made: Map<string, Tag[]> | undefined = undefined;
  /** Its number in the finished tree. */
  element: Element = 0;
  name = '';

  constructor(name: string, prefixes: Prefixes) {
    this.rename(name, prefixes);
  }

  get isBlank(): boolean {
    return (
      this.children.length === 0 &&
      this.text.trim() === '' &&
      [...this.attributes.keys()].every((name) => /^xmlns\b/.test(name))
    );
  }

  rename(name: string, prefixes: Prefixes): void {
    this.name = name;
    this.declare(name, prefixes);
  }

  set(name: string, value: string, prefixes: Prefixes): void {
    this.declare(name, prefixes);
    this.attributes.set(name, value);
  }

  add(name: string, prefixes: Prefixes): Tag {
    const child = new Tag(name, prefixes);
    this.children.push(child);
    return child;
  }

  /** The child that is a step's match of this index, which is made if it is not there yet. */
  childFor({ name, predicates }: Step, index: number, prefixes: Prefixes): Tag {
    const tests = predicates.filter((predicate) => predicate.kind !== 'position');
    const written = name ? spelled(name) : '*';
    const key = tests.length > 0 ? written + JSON.stringify(tests) : written;
    const alike = (this.made ??= new Map<string, Tag[]>()).get(key) ?? [];
    this.made.set(key, alike);
    const wanted = index + (predicates.find((predicate) => predicate.kind === 'position')?.position ?? 1) - 1;
    while (alike.length <= wanted) {
      const child = this.add(written, prefixes);
      for (const { kind, name: tested, value = '' } of tests) {
        if (kind === 'attribute') child.set(spelled(tested), value, prefixes);
        else
          child.childFor(
            { axis: 'child', deep: false, name: tested, predicates: [], next: undefined },
            0,
            prefixes,
          ).text = value;
      }
      alike.push(child);
    }
    return alike[wanted];
  }

  /** The document with this as its root, as a reader will see it. */
  toTree(): Tree {
    const builder = new TreeBuilder();
    const open = (tag: Tag, depth: number): void => {
      for (const [name, value] of tag.attributes) builder.attribute(name, value);
      builder.open(tag.name, depth);
      tag.element = builder.current;
      if (tag.text !== '') builder.text(tag.text, depth);
      for (const child of tag.children) open(child, depth + 1);
    };
    open(this, 1);
    return builder.tree();
  }

  private declare(name: string, prefixes: Prefixes): void {
    const { prefix } = splitName(name);
    if (prefix === '' || prefix === 'xml') return;
    const uri =
      prefixes.uriOf(prefix) ??
      (prefix === 'xsi'
        ? SCHEMA_INSTANCE
        : throwSchemaError(`the prefix "${prefix}" has no URI to be written with. List it in "namespaces".`));
    this.attributes.set(`xmlns:${prefix}`, uri);
  }
}
