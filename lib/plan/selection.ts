import type { Schema } from '../schema/model';
import { checkedPath } from '../schema/paths';

/** Dotted paths as a tree. `true` stands for a whole subtree. */
type Tree = Map<string, Tree | true>;

/** What `only` and `except` leave of one object. The same part is always the same object, so it can key a plan. */
export class Selection {
  static readonly ALL = new Selection(undefined, undefined);
  private readonly children = new Map<string, Selection>();

  private constructor(
    private readonly only: Tree | undefined,
    private readonly except: Tree | undefined,
  ) {}

  static of(
    schema: Schema,
    only: readonly string[] | undefined,
    except: readonly string[] | undefined,
  ): Selection {
    return only || except
      ? new Selection(only && treeOf(schema, only), except && treeOf(schema, except))
      : Selection.ALL;
  }

  has(property: string): boolean {
    return (this.only?.has(property) ?? true) && this.except?.get(property) !== true;
  }

  below(property: string): Selection {
    const [only, except] = [this.only, this.except]
      .map((tree) => tree?.get(property))
      .map((branch) => (branch === true ? undefined : branch));
    if (!only && !except) return Selection.ALL;
    const child = this.children.get(property) ?? new Selection(only, except);
    this.children.set(property, child);
    return child;
  }
}

function insert(tree: Tree, [property, ...rest]: readonly string[]): void {
  const branch = rest.length === 0 || (tree.get(property) ?? new Map());
  tree.set(property, branch);
  if (branch !== true) insert(branch, rest);
}

function treeOf(schema: Schema, paths: readonly string[]): Tree {
  const tree: Tree = new Map();
  for (const path of paths) insert(tree, checkedPath(schema, path));
  return tree;
}
