import type * as TS from 'typescript';
import { ts } from '../typescript';
import { isFunction, unwrapped } from './syntax';

/** An export of a package. */
export interface Origin {
  readonly package: string;
  readonly name: string;
}

function packageOf(specifier: string): string {
  return /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
}

/** The module that an import or an export names, if this node is part of one. */
export function specifierOf(node: TS.Node): TS.StringLiteral | undefined {
  const statement = ts.findAncestor(
    node,
    (each) => ts.isImportDeclaration(each) || ts.isExportDeclaration(each),
  );
  return (statement as TS.ImportDeclaration | undefined)?.moduleSpecifier as TS.StringLiteral | undefined;
}

/** Finds where a name comes from. It goes by the imports, so the packages need not be installed. */
export class Origins {
  constructor(readonly checker: TS.TypeChecker) {}

  symbolOf(given: TS.Node): TS.Symbol | undefined {
    const node = unwrapped(given);
    return node.parent && ts.isShorthandPropertyAssignment(node.parent)
      ? this.checker.getShorthandAssignmentValueSymbol(node.parent)
      : this.checker.getSymbolAtLocation(ts.isPropertyAccessExpression(node) ? node.name : node);
  }

  /** The symbol behind any imports. */
  resolve(symbol: TS.Symbol): TS.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  declarationOf(node: TS.Node): TS.Declaration | undefined {
    const symbol = this.symbolOf(node);
    const { valueDeclaration, declarations = [] } = symbol ? this.resolve(symbol) : ({} as TS.Symbol);
    // Of a function's overloads, only the last has a body.
    return declarations.find((each) => isFunction(each) && each.body) ?? valueDeclaration;
  }

  /** `undefined` for what the project declares itself. */
  originOf(given: TS.Node): Origin | undefined {
    const node = unwrapped(given);
    if (ts.isPropertyAccessExpression(node)) {
      const holder = this.originOf(node.expression);
      if (holder?.name === '*') return { ...holder, name: node.name.text };
    }
    let symbol = this.symbolOf(node);
    for (
      const seen = new Set<unknown>();
      symbol && symbol.flags & ts.SymbolFlags.Alias && !seen.has(symbol);
    ) {
      const origin = this.importedBy(symbol.declarations?.[0]);
      if (origin) return origin;
      seen.add(symbol);
      symbol = this.checker.getImmediateAliasedSymbol(symbol);
    }
    // It came through `export *`.
    const path = symbol?.declarations?.[0]?.getSourceFile().fileName.split('/node_modules/') ?? [];
    return symbol && path.length > 1
      ? { package: packageOf(path.at(-1) as string), name: symbol.name }
      : undefined;
  }

  /** Whether a node names one of these exports of a package. */
  isFrom(node: TS.Node, packageName: string, ...names: string[]): boolean {
    const origin = this.originOf(node);
    return origin?.package === packageName && names.includes(origin.name);
  }

  private importedBy(declaration: TS.Declaration | undefined): Origin | undefined {
    const specifier = declaration && specifierOf(declaration);
    if (!specifier || specifier.text.startsWith('.')) return undefined;
    const file = this.checker.getSymbolAtLocation(specifier)?.valueDeclaration?.getSourceFile();
    const name = packageOf(specifier.text);
    // An alias in tsconfig's `paths` leads into the project.
    if (file && !file.isDeclarationFile && name !== 'class-morph') return undefined;
    const isNamed = ts.isImportSpecifier(declaration) || ts.isExportSpecifier(declaration);
    return { package: name, name: isNamed ? (declaration.propertyName ?? declaration.name).text : '*' };
  }
}
