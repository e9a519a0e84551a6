import type * as TS from 'typescript';
import { ts } from '../typescript';
import type { Origins } from './origins';

/** It goes by the declarations and not by types, so Nest need not be installed. */
function extendsValidationPipe(
  declaration: TS.Node | undefined,
  origins: Origins,
  seen: readonly TS.Node[] = [],
): boolean {
  if (!declaration || !ts.isClassLike(declaration) || seen.includes(declaration)) return false;
  const base = declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
    ?.types[0].expression;
  if (!base) return false;
  return (
    origins.isFrom(base, '@nestjs/common', 'ValidationPipe') ||
    isSubclassedPipe(base, origins, [...seen, declaration])
  );
}

function isSubclassedPipe(name: TS.Node, origins: Origins, seen?: readonly TS.Node[]): boolean {
  return (
    origins.isFrom(name, 'nestjs-i18n', 'I18nValidationPipe') ||
    extendsValidationPipe(origins.declarationOf(name), origins, seen)
  );
}

/** Whether a call gives its options to a subclass of `ValidationPipe`: by `new`, or by `super` within one. */
export function configuresSubclassedPipe(
  node: TS.CallExpression | TS.NewExpression,
  origins: Origins,
): boolean {
  if (ts.isCallExpression(node))
    return (
      node.expression.kind === ts.SyntaxKind.SuperKeyword &&
      extendsValidationPipe(ts.findAncestor(node, ts.isClassLike), origins)
    );
  if (!isSubclassedPipe(node.expression, origins)) return false;
  // A constructor of the project's own that is given nothing has its options in its call of `super`.
  const constructor = origins.checker.getResolvedSignature(node)?.declaration;
  return !!node.arguments?.length || !constructor || constructor.getSourceFile().isDeclarationFile;
}
