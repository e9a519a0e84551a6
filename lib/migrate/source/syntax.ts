import type * as TS from 'typescript';
import { ts } from '../typescript';

export type FunctionNode = TS.ArrowFunction | TS.FunctionExpression | TS.FunctionDeclaration;

export function isFunction(node: TS.Node): node is FunctionNode {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node) || ts.isFunctionDeclaration(node);
}

/** The node and all below it that pass the test, in the order of the text. */
export function findAll<Found extends TS.Node>(
  root: TS.Node,
  test: (node: TS.Node) => node is Found,
): Found[] {
  const found: Found[] = [];
  const visit = (node: TS.Node): void => {
    if (test(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** Without parentheses, and without what only the compiler reads. */
export function unwrapped(node: TS.Node): TS.Node {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isExpressionWithTypeArguments(node) ||
    ts.isTypeAssertionExpression(node);
  return isWrapper ? unwrapped(node.expression) : node;
}

/** What a function gives, if its body is one expression or one `return`. */
export function resultOf({ body }: FunctionNode): TS.Node | undefined {
  if (!body || !ts.isBlock(body)) return body && unwrapped(body);
  const [first, second] = body.statements;
  return first && !second && ts.isReturnStatement(first) && first.expression
    ? unwrapped(first.expression)
    : undefined;
}

export function decoratorsOf(node: TS.Node): readonly TS.Decorator[] {
  return (ts.canHaveDecorators(node) ? ts.getDecorators(node) : undefined) ?? [];
}

export function hasModifier(node: TS.Node, kind: TS.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && !!ts.getModifiers(node)?.some((modifier) => modifier.kind === kind);
}

export function isInside(node: TS.Node, holder: TS.Node): boolean {
  return ts.findAncestor(node, (ancestor) => ancestor === holder) !== undefined;
}
