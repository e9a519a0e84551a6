import { Problem } from '../../issues/problem';
import { byteLength } from '../../sources/byte-length';
import { rowTooLarge } from '../../streams/size';
import { type Element, ROOT, type Tree } from '../document/tree';
import { type Listener, TreeBuilder } from '../document/tree-builder';
import type { Prefixes } from '../namespaces';
import { Selector } from '../path/selector';
import { linked, type Path, type Step, stepsOf } from '../path/step';

/** An element at the path, in a tree that has nothing else but the elements around it. */
export interface Row {
  readonly selector: Selector;
  readonly element: Element;
  readonly line: number;
}

/** The path as far as start tags can decide it. */
function withoutChildTests(path: Path): Path {
  const loosened = (step: Step): Step => ({
    ...step,
    predicates: step.predicates.filter(({ kind }) => kind !== 'child'),
  });
  return { ...path, branches: path.branches.map((branch) => linked(stepsOf(branch).map(loosened)) as Step) };
}

/** Listens to a whole document, and keeps only the element at hand. */
export class RowCutter implements Listener {
  readonly rows: Row[] = [];
  /** The lines of the start tags that come next. */
  private coming: readonly number[] = [];
  private taken = 0;
  private readonly builder = new TreeBuilder();
  private readonly loose: Path;
  private readonly lastNames: readonly (string | undefined)[];
  /** The attributes of the element that is about to open, which must wait until its elder sibling is dropped. */
  private readonly attributes: (readonly [name: string, value: string])[] = [];
  /** The depth of the open element that may be a row, or 0. */
  private rowDepth = 0;
  /** The lines of that element and of those within it. */
  private lines: number[] = [];
  private bytes = 0;
  private hasMatched = false;
  /** Where an element has the name that the path ends in, in any letter case, without being at the path. */
  private elsewhere: string | undefined = undefined;

  constructor(
    private readonly path: Path,
    private readonly prefixes: Prefixes,
    private readonly maxRowBytes: number,
  ) {
    this.loose = withoutChildTests(path);
    this.lastNames = path.branches.map((branch) => stepsOf(branch).at(-1)?.name?.local?.toLowerCase());
  }

  /** The line of the row that is open. */
  get line(): number | undefined {
    return this.rowDepth > 0 ? this.lines[0] : undefined;
  }

  /** Why a document that has ended gave no row, if that looks like a mistake. */
  get mistake(): Problem | undefined {
    const { path, elsewhere } = this;
    if (this.hasMatched || elsewhere === undefined) return undefined;
    const message = `has no element at ${path.text}, but has ${elsewhere}. See the "path" option`;
    return new Problem('required', message, { option: 'path', found: elsewhere });
  }

  expect(lines: readonly number[]): void {
    [this.coming, this.taken] = [lines, 0];
  }

  attribute(name: string, value: string): void {
    this.attributes.push([name, value]);
  }

  open(written: string, depth: number): void {
    const { builder, attributes } = this;
    const line = this.coming[this.taken++];
    this.closeTo(depth - 1);
    let bytes = written.length + '</>'.length;
    if (attributes.length > 0) {
      for (const [name, value] of attributes) {
        builder.attribute(name, value);
        bytes += name.length + byteLength(value) + ' =""'.length;
      }
      attributes.length = 0;
    }
    builder.open(written, depth);
    if (this.rowDepth === 0) {
      if (!this.mayBeRow()) return;
      [this.rowDepth, this.lines, this.bytes] = [depth, [], 0];
    }
    this.lines.push(line);
    this.count(bytes);
  }

  text(text: string, depth: number): void {
    this.closeTo(depth);
    if (this.rowDepth === 0) return;
    this.builder.text(text, depth);
    this.count(byteLength(text));
  }

  closeTo(depth: number): void {
    const { builder, rowDepth } = this;
    if (rowDepth > 0) {
      builder.closeTo(Math.max(depth, rowDepth));
      if (depth >= rowDepth) return;
      this.finishRow();
    }
    while (builder.depth > depth) builder.drop();
  }

  private count(bytes: number): void {
    if ((this.bytes += bytes) > this.maxRowBytes) throw rowTooLarge(this.maxRowBytes, this.lines[0], 'Raise');
  }

  private mayBeRow(): boolean {
    const { current } = this.builder;
    const tree = this.builder.tree();
    if (new Selector(tree).find(this.loose, ROOT, this.prefixes).includes(current))
      return (this.hasMatched = true);
    if (!this.hasMatched && this.lastNames.includes(tree.nameOf(current).local.toLowerCase()))
      this.noteElsewhere(tree, current);
    return false;
  }

  private noteElsewhere(tree: Tree, element: Element): void {
    // An element that only fails a test of its attributes is no sign of a mistake.
    if (this.path.branches.flatMap(stepsOf).some(({ predicates }) => predicates.length > 0)) return;
    this.elsewhere ??= Array.from(
      { length: element },
      (_, index) => `/${tree.nameOf(index + 1).written}`,
    ).join('');
  }

  /** With `//`, rows may stand within a row. */
  private finishRow(): void {
    const { current } = this.builder;
    const selector = new Selector(this.builder.tree(true));
    for (const element of selector.find(this.path, ROOT, this.prefixes) as readonly Element[])
      if (element >= current) this.rows.push({ selector, element, line: this.lines[element - current] });
    this.rowDepth = 0;
  }
}
