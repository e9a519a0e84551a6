import type * as TS from 'typescript';
import { findAll } from '../source/syntax';
import { ts } from '../typescript';
import { applyEdits, type Edit, insertion, type Layout, removal, replacement } from './text-edits';

/** `exported` is a name, `default` or `*`. */
export interface Import {
  readonly name: string;
  readonly exported: string;
  readonly module: string;
  readonly isType?: boolean;
}

/** Starts the name of what is to be imported, until it is known which of the file's own names stay. */
const PENDING = '\u01c2';

function parse(name: string, text: string): TS.SourceFile {
  return ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
}

function importsIn({ statements }: TS.SourceFile): TS.ImportDeclaration[] {
  return statements.filter(ts.isImportDeclaration);
}

function namedIn({ importClause }: TS.ImportDeclaration): readonly TS.ImportSpecifier[] {
  const bindings = importClause?.namedBindings;
  return bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
}

function moduleOf({ moduleSpecifier }: TS.ImportDeclaration): string {
  return (moduleSpecifier as TS.StringLiteral).text;
}

/** The names that the code outside the imports refers to or declares. */
function namesUsedIn(file: TS.SourceFile): Set<string> {
  const isReference = (node: TS.Identifier): boolean =>
    (node.parent as TS.NamedDeclaration).name !== node ||
    !(
      ts.isPropertyAccessExpression(node.parent) ||
      ts.isPropertyAssignment(node.parent) ||
      ts.isClassElement(node.parent)
    );
  const statements = file.statements.filter((statement) => !ts.isImportDeclaration(statement));
  return new Set(
    statements.flatMap((each) =>
      findAll(each, ts.isIdentifier)
        .filter(isReference)
        .map(({ text }) => text),
    ),
  );
}

function specifierRemoval(specifier: TS.ImportSpecifier, isLast: boolean): Edit {
  const { text } = specifier.getSourceFile();
  const hasComma = text[specifier.end] === ',';
  const start =
    isLast && !hasComma
      ? text.lastIndexOf(',', specifier.getStart())
      : text.slice(0, specifier.getStart()).trimEnd().length;
  return { start, end: specifier.end + Number(hasComma), text: '' };
}

/** A comment between its braces stays, since a code generator may look for it. */
function importRemoval(declaration: TS.ImportDeclaration): Edit {
  const comments = declaration.importClause?.getText().match(/\/\/.*|\/\*[^]*?\*\//g);
  const newline = declaration.getText().includes('\r\n') ? '\r\n' : '\n';
  return comments ? replacement(declaration, comments.join(newline)) : removal(declaration);
}

/** The imports of one file: it adds those that the edits need, and removes those that they have left unused. */
export class Imports {
  private readonly wanted = new Map<string, Import>();

  constructor(
    private readonly original: TS.SourceFile,
    private readonly layout: Layout,
  ) {}

  /** What to write for it. */
  use(wanted: Import): string {
    const isOther = (known: Import | undefined): boolean =>
      !!known && (known.module !== wanted.module || known.exported !== wanted.exported);
    let key = PENDING + wanted.name;
    while (isOther(this.wanted.get(key))) key += '_';
    this.wanted.set(key, wanted);
    return key;
  }

  settle(edited: string): string {
    let text = edited;
    // One at a time, since two neighbours share a comma.
    for (let edit = this.firstOrphan(text); edit; edit = this.firstOrphan(text))
      text = applyEdits(text, [edit]);
    const used = [...this.wanted].filter(([key]) =>
      new RegExp(`${key.replaceAll('$', '\\$')}(?![\\w$])`).test(text),
    );
    const names = new Map<string, string>();
    for (const [key, wanted] of used.sort(([left], [right]) => left.localeCompare(right))) {
      const [name, edit] = this.add(parse(this.original.fileName, text), wanted);
      names.set(key, name);
      if (edit) text = applyEdits(text, [edit]);
    }
    return text.replace(new RegExp(`${PENDING}[\\w$]+`, 'g'), (key) => names.get(key) ?? key);
  }

  private firstOrphan(text: string): Edit | undefined {
    const file = parse(this.original.fileName, text);
    const [before, now] = [this.original, file].map(namesUsedIn);
    const isOrphan = (name: TS.Identifier | undefined): boolean =>
      !!name && before.has(name.text) && !now.has(name.text);
    for (const declaration of importsIn(file)) {
      const [named, { name, namedBindings } = {} as TS.ImportClause] = [
        namedIn(declaration),
        declaration.importClause,
      ];
      const whole = namedBindings && ts.isNamespaceImport(namedBindings) ? namedBindings.name : undefined;
      const all = [name, whole, ...named.map((each) => each.name)].filter((each) => each !== undefined);
      if (all.length > 0 && all.every(isOrphan)) return importRemoval(declaration);
      const orphan = named.find((each) => isOrphan(each.name));
      if (orphan) return specifierRemoval(orphan, named.length > 1 && orphan === named.at(-1));
    }
    return undefined;
  }

  private add(file: TS.SourceFile, wanted: Import): [name: string, edit?: Edit] {
    const { quote, semicolon, newline } = this.layout;
    const declarations = importsIn(file);
    // CommonJS runs an import where it stands, so one below a class comes too late for its decorators.
    const firstClass = file.statements.find((each) => findAll(each, ts.isDecorator).length > 0);
    const leading = declarations.filter(({ end }) => end <= (firstClass?.pos ?? Infinity));
    const alike = declarations.filter(
      (each) => moduleOf(each) === wanted.module && !each.importClause?.isTypeOnly,
    );
    const present = alike
      .flatMap(namedIn)
      .find(
        (each) =>
          (each.propertyName ?? each.name).text === wanted.exported && (!each.isTypeOnly || wanted.isType),
      );
    if (present) return [present.name.text];
    const taken = new Set([
      ...namesUsedIn(file),
      ...declarations.flatMap((each) => findAll(each, ts.isIdentifier).map(({ text }) => text)),
    ]);
    let { name } = wanted;
    while (taken.has(name))
      name = wanted.module === 'class-morph' ? `Morph${name[0].toUpperCase()}${name.slice(1)}` : `${name}2`;
    const specifier = `${wanted.isType ? 'type ' : ''}${name === wanted.exported ? '' : `${wanted.exported} as `}${name}`;
    const isNamed = wanted.exported !== '*' && wanted.exported !== 'default';
    const sibling = isNamed
      ? alike.find((each) => leading.includes(each) && namedIn(each).length > 0)
      : undefined;
    if (sibling) return [name, this.withSpecifier(sibling, specifier)];
    const clause = isNamed ? `{ ${specifier} }` : wanted.exported === '*' ? specifier : name;
    const line = `import ${clause} from ${quote.call(this.layout, wanted.module)}${semicolon}`;
    const neighbour = leading.findLast((each) => !moduleOf(each).startsWith('.')) ?? leading.at(-1);
    if (neighbour) return [name, insertion(file.text.indexOf(newline, neighbour.end), newline + line)];
    // A comment that a blank line sets off is the file's. Any other belongs to the first statement.
    const gaps = [...file.text.slice(0, file.statements[0].getStart()).matchAll(/(?:\r?\n){2,}/g)];
    const position = gaps.length === 0 ? 0 : gaps[gaps.length - 1].index + 2 * newline.length;
    return [
      name,
      insertion(position, line + newline + (file.text.startsWith(newline, position) ? '' : newline)),
    ];
  }

  private withSpecifier(declaration: TS.ImportDeclaration, specifier: string): Edit {
    const named = namedIn(declaration);
    const last = named.at(-1) as TS.ImportSpecifier;
    const { text } = last.getSourceFile();
    const bindings = last.parent;
    if (bindings.getText().includes('\n'))
      return insertion(last.end, `,${/\s*$/.exec(text.slice(last.pos, last.getStart()))?.[0]}${specifier}`);
    if (bindings.getText().includes('/')) return insertion(last.end, `, ${specifier}`);
    const [start, end] = [
      text.slice(declaration.getStart(), bindings.getStart()),
      text.slice(bindings.end, declaration.end),
    ];
    return replacement(
      declaration,
      this.layout.braces(start, [...named.map((each) => each.getText()), specifier], end, ''),
    );
  }
}
