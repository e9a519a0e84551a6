import { dirname, relative, resolve, sep } from 'node:path';
import type * as TS from 'typescript';
import { Obstacle } from '../errors';
import { type Origins, specifierOf } from '../source/origins';
import { decoratorsOf, findAll, hasModifier, isInside } from '../source/syntax';
import { Code, type Value } from '../source/values';
import { ts } from '../typescript';
import { Imports } from './imports';
import { applyEdits, type Edit, insertion, Layout, lineAt, replacement } from './text-edits';

/** Gathers the changes to one file. All other text stays as it is. */
export class FileEditor {
  readonly layout: Layout;
  readonly edits: Edit[] = [];
  private readonly imports: Imports;
  private readonly exported = new Map<TS.Node, string>();

  constructor(
    readonly file: TS.SourceFile,
    private readonly origins: Origins,
    /** The editor of another file, if that may be changed. */
    private readonly editorOf: (file: TS.SourceFile) => FileEditor | undefined,
  ) {
    this.layout = new Layout(file.text);
    this.imports = new Imports(file, this.layout);
  }

  /** What to write for an export of a package. */
  use(name: string, module = 'class-morph', isType = false): string {
    // GraphQL's compiler plugin rewrites any decorator that is called Field.
    const exported = name === 'Field' && this.file.text.includes('@nestjs/graphql') ? 'MorphField' : name;
    return this.imports.use({ name: exported, exported, module, isType });
  }

  indentOf(node: TS.Node): string {
    return lineAt(this.file.text, node.getStart()).indent;
  }

  /** Puts a decorator on a class or a member: before one that it has, or else after them all. */
  decorate(node: TS.Node, decorator: string, before?: TS.Decorator): void {
    const { text } = this.file;
    const last = decoratorsOf(node).at(-1);
    const next =
      last &&
      node
        .getChildren()
        .flatMap((child) => (child.kind === ts.SyntaxKind.SyntaxList ? child.getChildren() : child))
        .find(({ pos }) => pos >= last.end);
    const position = (before ?? next ?? node).getStart();
    const { indent, isFirst } = lineAt(text, position);
    const sharesLine =
      !isFirst ||
      (before && !/^[^\n]*\n/.test(text.slice(before.end, (node as TS.NamedDeclaration).name?.getStart())));
    this.edits.push(insertion(position, `@${decorator}${sharesLine ? ' ' : this.layout.newline + indent}`));
  }

  /** An expression as it must be written in this file. `bound` holds the declarations that go with it. */
  code({ node, scope }: Code, bound: TS.Node = node): string {
    const edits = findAll(node, ts.isIdentifier).flatMap((name) => {
      const isShorthand = ts.isShorthandPropertyAssignment(name.parent);
      const symbol = this.origins.symbolOf(name);
      const isKey =
        (name.parent as TS.NamedDeclaration).name === name ||
        (ts.isQualifiedName(name.parent) && name.parent.right === name);
      if (!symbol || (isKey && !isShorthand)) return [];
      const text = scope.has(symbol)
        ? this.literal(scope.get(symbol), name)
        : this.nameFor(name, symbol, bound);
      if (text === name.text) return [];
      const { start, end } = replacement(name, text);
      return [
        {
          start: start - node.getStart(),
          end: end - node.getStart(),
          text: isShorthand ? `${name.text}: ${text}` : text,
        },
      ];
    });
    return applyEdits(node.getText(), edits).replace(/\r?\n/g, this.layout.newline);
  }

  /**
   * A name for a function that is written within a composite decorator, which spares each field a copy of it. The
   * function is exported beside the composite, and takes what it used of the composite's own values first.
   */
  shared({ node, scope }: Code): string | undefined {
    const home = this.editorOf(node.getSourceFile());
    if (!home || !ts.findAncestor(node.parent, ts.isFunctionLike)) return undefined;
    const symbols = findAll(node, ts.isIdentifier).flatMap((name) => this.origins.symbolOf(name) ?? []);
    const isLocal = ({ valueDeclaration: at }: TS.Symbol): boolean =>
      !!at &&
      !isInside(at, node) &&
      (ts.isParameter(at) ||
        ts.isVariableDeclaration(at) ||
        ts.isBindingElement(at) ||
        ts.isFunctionDeclaration(at)) &&
      !at.getSourceFile().isDeclarationFile &&
      !!ts.findAncestor(at.parent, ts.isFunctionLike);
    const taken = [...new Set(symbols.filter(isLocal))];
    if (!taken.every((symbol) => scope.has(symbol))) return undefined;
    const name = home.exportFunction(
      node,
      taken.map((symbol) => symbol.name),
    );
    const used =
      home === this
        ? name
        : this.imports.use({ name, exported: name, module: this.moduleFor(home.file, undefined) });
    return taken.length === 0
      ? used
      : `${used}(${taken.map((symbol) => this.literal(scope.get(symbol), node)).join(', ')})`;
  }

  /** The source of a value. `place` is where it was found. */
  literal(value: Value, place: TS.Node): string {
    const { layout } = this;
    if (typeof value === 'string') return layout.quote(value);
    if (typeof value !== 'object' || value === null) return String(value);
    if (Array.isArray(value)) return `[${value.map((item) => this.literal(item, place)).join(', ')}]`;
    if (value instanceof Code)
      return ts.isIdentifier(value.node) ? this.code(value) : `(${this.code(value)})`;
    if (!(value instanceof Map))
      throw new Obstacle(place, 'a function uses a decorator', 'Declare the field by hand.');
    const entries = [...value].map(([key, member]) => `${layout.key(key)}: ${this.literal(member, place)}`);
    // Its type is lost with its declaration, and the function may read an option that is not there.
    return `({ ${entries.join(', ')} } as any)`;
  }

  result(): string {
    return this.edits.length > 0
      ? this.imports.settle(applyEdits(this.file.text, this.edits))
      : this.file.text;
  }

  private exportFunction(node: TS.Node, parameters: readonly string[]): string {
    const { layout, file, exported } = this;
    if (exported.has(node)) return exported.get(node) as string;
    const statement = ts.findAncestor(node, (each) => ts.isSourceFile(each.parent)) as TS.Node;
    const composite = findAll(statement, ts.isIdentifier)[0].text;
    const start =
      parameters.length > 0
        ? ` = (${parameters.map((each) => `${each}: any`).join(', ')}): ((params: any) => any) =>`
        : ': (params: any) => any =';
    const text = layout.shifted(node.getText(), '');
    let name = `${composite[0].toLowerCase()}${composite.slice(1)}Transform`;
    const declaration = (): string => `export const ${name}${start} ${text}${layout.semicolon}`;
    // An earlier run may have exported it.
    const isThere = (): boolean =>
      file.text.replace(/[\s,]/g, '').includes(declaration().replace(/[\s,]/g, ''));
    while ([...exported.values()].includes(name) || (file.text.includes(name) && !isThere())) name += '2';
    exported.set(node, name);
    if (!isThere()) this.edits.push(insertion(statement.end, layout.newline.repeat(2) + declaration()));
    return name;
  }

  private nameFor(name: TS.Identifier, symbol: TS.Symbol, bound: TS.Node): string {
    const [declaration] = symbol.declarations ?? [];
    const home = name.getSourceFile();
    if (!declaration || declaration.getSourceFile() !== home || isInside(declaration, bound))
      return name.text;
    const statement = ts.findAncestor(declaration, (each) => ts.isSourceFile(each.parent)) as TS.Node;
    const isLocal = ts.findAncestor(declaration.parent, ts.isFunctionLike) !== undefined;
    if (home === this.file && !isLocal) return name.text;
    const target = this.origins.resolve(symbol);
    const known = this.nameHereOf(target);
    if (known) return known;
    const specifier = specifierOf(declaration)?.text;
    if (isLocal || !(specifier || hasModifier(statement, ts.SyntaxKind.ExportKeyword)))
      throw new Obstacle(
        name,
        `a function that it needs uses ${name.text}, which cannot be imported`,
        `Export ${name.text}.`,
      );
    const isDefault = ts.isImportClause(declaration) || hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
    const exported = ts.isImportSpecifier(declaration)
      ? (declaration.propertyName ?? declaration.name).text
      : ts.isNamespaceImport(declaration)
        ? '*'
        : isDefault
          ? 'default'
          : name.text;
    const isType = !(target.flags & ts.SymbolFlags.Value) && target.declarations !== undefined;
    return this.imports.use({ name: name.text, exported, module: this.moduleFor(home, specifier), isType });
  }

  /** The name under which this file has a value already. */
  private nameHereOf(target: TS.Symbol): string | undefined {
    if (!target.declarations) return undefined;
    if (
      target.declarations[0].getSourceFile() === this.file &&
      !ts.findAncestor(target.declarations[0].parent, ts.isFunctionLike)
    )
      return target.name;
    const imported = this.file.statements
      .filter(ts.isImportDeclaration)
      .flatMap((each) => findAll(each, ts.isImportSpecifier));
    const leadsThere = (specifier: TS.ImportSpecifier): boolean =>
      !ts.isTypeOnlyImportOrExportDeclaration(specifier) &&
      this.origins.resolve(this.origins.symbolOf(specifier.name) as TS.Symbol) === target;
    return imported.find(leadsThere)?.name.text;
  }

  /** How this file names a module that `home` imports, or `home` itself. */
  private moduleFor(home: TS.SourceFile, specifier: string | undefined): string {
    if (specifier && !specifier.startsWith('.')) return specifier;
    const written = /from\s*['"]\.[^'"]*\.[cm]?([jt]s)['"]/.exec(this.file.text)?.[1];
    const extension = written ?? (this.file.impliedNodeFormat === ts.ModuleKind.ESNext ? 'js' : undefined);
    const path = specifier
      ? resolve(dirname(home.fileName), specifier)
      : home.fileName.replace(/\.([cm]?)tsx?$/, extension ? `.$1${extension}` : '');
    const found = relative(dirname(this.file.fileName), path).replaceAll(sep, '/');
    return found.startsWith('.') ? found : `./${found}`;
  }
}
