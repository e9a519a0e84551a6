import type * as TS from 'typescript';
import { ts } from '../typescript';
import type { Origins } from './origins';
import { isFunction, unwrapped } from './syntax';
import { Code, type Scope, type Value } from './values';

/** Constants that refer to each other must not lead on for ever. */
const MOST_LEVELS = 60;

const COMPARISONS: Readonly<Record<string, (left: never, right: never) => boolean>> = {
  '===': (left, right) => left === right,
  '!==': (left, right) => left !== right,
  '==': (left, right) => (left ?? null) === (right ?? null),
  '!=': (left, right) => (left ?? null) !== (right ?? null),
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};

/** Works out literals, constants and conditions. What it cannot know stays `Code`. */
export class Evaluator {
  private level = 0;

  constructor(protected readonly origins: Origins) {}

  evaluate(given: TS.Node, scope: Scope = new Map()): Value {
    const node = unwrapped(given);
    if (this.level > MOST_LEVELS) return new Code(node, scope);
    this.level++;
    try {
      return this.valueOf(node, scope);
    } finally {
      this.level--;
    }
  }

  /** Whether a value is truthy, or `undefined` if that is not known. */
  truthOf(value: Value): boolean | undefined {
    return value instanceof Code ? this.isObject(value) || undefined : !!value;
  }

  protected call(node: TS.CallExpression, scope: Scope): Value {
    return new Code(node, scope);
  }

  /** `undefined` if something unknown is spread among them. */
  protected items(nodes: readonly TS.Expression[], scope: Scope): Value[] | undefined {
    const items: Value[] = [];
    for (const node of nodes) {
      const value = this.evaluate(ts.isSpreadElement(node) ? node.expression : node, scope);
      if (!ts.isSpreadElement(node)) items.push(value);
      else if (Array.isArray(value)) items.push(...value);
      else return undefined;
    }
    return items;
  }

  private valueOf(node: TS.Node, scope: Scope): Value {
    const { SyntaxKind } = ts;
    if (ts.isStringLiteralLike(node)) return node.text;
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (node.kind === SyntaxKind.NullKeyword) return null;
    if (node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword)
      return node.kind === SyntaxKind.TrueKeyword;
    if (ts.isArrayLiteralExpression(node)) return this.items(node.elements, scope) ?? new Code(node, scope);
    if (ts.isObjectLiteralExpression(node)) return this.object(node, scope) ?? new Code(node, scope);
    if (ts.isIdentifier(node)) return node.text === 'undefined' ? undefined : this.named(node, scope);
    if (ts.isPropertyAccessExpression(node)) return this.member(node, scope);
    if (ts.isBinaryExpression(node)) return this.binary(node, scope);
    if (ts.isCallExpression(node)) return this.call(node, scope);
    if (ts.isConditionalExpression(node)) {
      const holds = this.truthOf(this.evaluate(node.condition, scope));
      if (holds !== undefined) return this.evaluate(holds ? node.whenTrue : node.whenFalse, scope);
    } else if (ts.isPrefixUnaryExpression(node)) {
      const operand = this.evaluate(node.operand, scope);
      const holds = this.truthOf(operand);
      if (node.operator === SyntaxKind.MinusToken && typeof operand === 'number') return -operand;
      if (node.operator === SyntaxKind.ExclamationToken && holds !== undefined) return !holds;
    } else if (ts.isTypeOfExpression(node)) {
      const operand = this.evaluate(node.expression, scope);
      if (!(operand instanceof Code)) return typeof operand;
    }
    return new Code(node, scope);
  }

  private isObject({ node }: Code): boolean {
    if (isFunction(node) || ts.isRegularExpressionLiteral(node)) return true;
    const declaration = this.origins.declarationOf(node);
    return !!declaration && (ts.isClassDeclaration(declaration) || ts.isEnumDeclaration(declaration));
  }

  private object({ properties }: TS.ObjectLiteralExpression, scope: Scope): Map<string, Value> | undefined {
    const object = new Map<string, Value>();
    for (const property of properties) {
      if (ts.isSpreadAssignment(property)) {
        const spread = this.evaluate(property.expression, scope);
        if (spread instanceof Code) return undefined;
        if (spread instanceof Map) for (const [key, value] of spread) object.set(key, value);
      } else if (ts.isComputedPropertyName(property.name)) return undefined;
      else if (ts.isPropertyAssignment(property))
        object.set(property.name.text, this.evaluate(property.initializer, scope));
      else if (ts.isShorthandPropertyAssignment(property))
        object.set(property.name.text, this.evaluate(property.name, scope));
      else object.set(property.name.text, new Code(property, scope));
    }
    return object;
  }

  private named(node: TS.Identifier | TS.PropertyAccessExpression, scope: Scope): Value {
    const symbol = this.origins.symbolOf(node);
    if (symbol && scope.has(symbol)) return scope.get(symbol);
    const declaration = this.origins.declarationOf(node);
    if (!declaration) return new Code(node, scope);
    if (ts.isEnumMember(declaration))
      return this.origins.checker.getConstantValue(declaration) ?? new Code(node, scope);
    if (isFunction(declaration) && declaration.body) return new Code(declaration, new Map());
    const isConstant =
      ts.isVariableDeclaration(declaration) && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
    const initial = isConstant
      ? declaration.initializer
      : ts.isExportAssignment(declaration) && declaration.expression;
    return initial ? this.evaluate(initial) : new Code(node, scope);
  }

  private member(node: TS.PropertyAccessExpression, scope: Scope): Value {
    const holder = this.evaluate(node.expression, scope);
    if (holder instanceof Map) return holder.get(node.name.text);
    if (Array.isArray(holder) && node.name.text === 'length') return holder.length;
    return holder === undefined || holder === null ? undefined : this.named(node, scope);
  }

  private binary(node: TS.BinaryExpression, scope: Scope): Value {
    const operator = node.operatorToken.getText();
    const [left, right] = [node.left, node.right].map((side) => this.evaluate(side, scope));
    const holds = this.truthOf(left);
    if (holds === undefined) return new Code(node, scope);
    if (operator === '&&') return holds ? right : left;
    if (operator === '||') return holds ? left : right;
    if (operator === '??') return left ?? right;
    const compare = this.truthOf(right) === undefined ? undefined : COMPARISONS[operator];
    return compare ? compare(left as never, right as never) : new Code(node, scope);
  }
}
