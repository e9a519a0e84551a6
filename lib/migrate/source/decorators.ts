import type * as TS from 'typescript';
import { ts } from '../typescript';
import { Evaluator } from './evaluator';
import type { Origin } from './origins';
import { kindOf } from './packages';
import { findAll, type FunctionNode, isFunction, resultOf, unwrapped } from './syntax';
import { Code, DecoratorCall, type Scope, type Value } from './values';

/** A composite does something that cannot be followed. */
class Unfollowable extends Error {}

/** What a `return` gave. */
type Returned = readonly [Value] | undefined;

/**
 * Finds the decorators of class-validator and class-transformer behind a decorator. A composite of the project's own
 * is followed with its arguments, through its constants, conditions and `push`es.
 */
export class DecoratorReader extends Evaluator {
  private readonly relevance = new Map<TS.Node, boolean>();

  read({ expression }: TS.Decorator): DecoratorCall[] {
    return this.callsIn(this.evaluate(expression));
  }

  protected override call(node: TS.CallExpression, scope: Scope): Value {
    const callee = unwrapped(node.expression);
    const values = this.items(node.arguments, scope);
    const origin = this.origins.originOf(callee);
    if (!values) return new Code(node, scope);
    if (origin?.name === 'applyDecorators') return values;
    if (origin && origin.package !== 'typescript') return this.fromPackage(origin, node, values, scope);
    if (ts.isPropertyAccessExpression(callee) && node.getText().endsWith('.filter(Boolean)'))
      return this.evaluate(callee.expression, scope);
    const target = this.evaluate(callee, scope);
    if (!(target instanceof Code) || !isFunction(target.node)) return new Code(node, scope);
    if (this.registersRule(target.node)) return new DecoratorCall('rule', '', node, values);
    try {
      return this.run(target.node, values, new Map(target.scope));
    } catch (error) {
      if (error instanceof Unfollowable) return new Code(node, scope);
      throw error;
    }
  }

  private fromPackage(origin: Origin, node: TS.CallExpression, values: Value[], scope: Scope): Value {
    const kind = kindOf(origin, node.getSourceFile().fileName);
    const written = node.arguments.map((argument) => new Code(argument, scope));
    const name = kind === 'rule' && origin.package !== 'class-validator' ? '' : origin.name;
    if (name === 'Type' && scope.size > 0) values[0] = this.classGivenBy(values[0]);
    return kind ? new DecoratorCall(kind, name, node, values, written) : new Code(node, scope);
  }

  /** In a composite, the function of a `@Type` mostly gives an argument, or what that gives. */
  private classGivenBy(given: Value): Value {
    const result = given instanceof Code && isFunction(given.node) && resultOf(given.node);
    const value = result && this.evaluate(result, given.scope);
    return value instanceof Code && ts.isIdentifier(value.node) ? value : given;
  }

  private callsIn(value: Value): DecoratorCall[] {
    if (value instanceof DecoratorCall) return [value];
    if (Array.isArray(value)) return value.flatMap((item) => this.callsIn(item));
    if (!(value instanceof Code) || !this.isRelevant(value.node)) return [];
    const { node, scope } = value;
    if (isFunction(node) && this.registersRule(node)) return [new DecoratorCall('rule', '', node)];
    return (isFunction(node) && this.appliedBy(node, scope)) || [new DecoratorCall('unknown', '', node)];
  }

  /** The decorators of `(target, key) => { Expose()(target, key); … }`. The one applied last is listed first. */
  private appliedBy({ body }: FunctionNode, scope: Scope): DecoratorCall[] | undefined {
    if (!body) return undefined;
    const steps: readonly TS.Node[] = ts.isBlock(body) ? body.statements : [body];
    const calls: DecoratorCall[] = [];
    for (const step of steps) {
      const applied = ts.isExpressionStatement(step) || ts.isReturnStatement(step) ? step.expression : step;
      const isApplied = applied && ts.isCallExpression(applied) && applied.arguments.length >= 2;
      if (!isApplied && this.isRelevant(step)) return undefined;
      if (isApplied) calls.unshift(...this.callsIn(this.evaluate(applied.expression, scope)));
    }
    return calls.length > 0 ? calls : undefined;
  }

  private registersRule(node: FunctionNode): boolean {
    const callees = findAll(node, ts.isCallExpression).map(({ expression }) =>
      this.origins.originOf(expression),
    );
    return (
      callees.some(
        (origin) => origin?.package === 'class-validator' && origin.name === 'registerDecorator',
      ) &&
      !callees.some((origin) => origin?.package === 'class-transformer' || origin?.name === 'applyDecorators')
    );
  }

  /** Whether code leads to one of the two libraries, through any of the project's functions and constants. */
  private isRelevant(node: TS.Node): boolean {
    if (this.relevance.has(node)) return this.relevance.get(node) as boolean;
    this.relevance.set(node, false);
    const leadsThere = (name: TS.Identifier): boolean => {
      if (ts.findAncestor(name, ts.isTypeNode)) return false;
      const origin = this.origins.originOf(name);
      if (origin) return origin.package !== 'typescript' && !!kindOf(origin, name.getSourceFile().fileName);
      const declaration = this.origins.declarationOf(name);
      // An import of the project's own that cannot be found may be anything.
      if (!declaration) return ts.isCallExpression(name.parent) && name.parent.expression === name;
      return (
        (isFunction(declaration) || ts.isVariableDeclaration(declaration)) && this.isRelevant(declaration)
      );
    };
    // The arguments of another library's decorator may name anything, and make no rule.
    const origin = ts.isCallExpression(node) ? this.origins.originOf(node.expression) : undefined;
    const isOthers =
      origin &&
      !['typescript', 'class-validator'].includes(origin.package) &&
      origin.name !== 'applyDecorators';
    const found = findAll(isOthers ? (node as TS.CallExpression).expression : node, ts.isIdentifier).some(
      leadsThere,
    );
    this.relevance.set(node, found);
    return found;
  }

  private run({ parameters, body }: FunctionNode, values: readonly Value[], scope: Scope): Value {
    parameters.forEach((parameter, index) =>
      this.bind(parameter, parameter.dotDotDotToken ? values.slice(index) : values[index], scope),
    );
    if (!body) throw new Unfollowable();
    return ts.isBlock(body) ? this.execute(body, scope)?.[0] : this.evaluate(body, scope);
  }

  private bind(
    target: TS.ParameterDeclaration | TS.BindingElement | TS.VariableDeclaration,
    given: Value,
    scope: Scope,
  ): void {
    const { name, initializer } = target;
    const value = given === undefined && initializer ? this.evaluate(initializer, scope) : given;
    if (ts.isIdentifier(name)) return void scope.set(this.origins.symbolOf(name) as TS.Symbol, value);
    if (!ts.isObjectBindingPattern(name) || !(value instanceof Map)) throw new Unfollowable();
    const others = new Map(value);
    for (const element of name.elements) {
      const key = (element.propertyName ?? element.name).getText();
      this.bind(element, element.dotDotDotToken ? others : value.get(key), scope);
      if (!element.dotDotDotToken) others.delete(key);
    }
  }

  private execute(statement: TS.Statement, scope: Scope): Returned {
    if (ts.isReturnStatement(statement))
      return [statement.expression && this.evaluate(statement.expression, scope)];
    if (ts.isBlock(statement)) {
      for (const inner of statement.statements) {
        const returned = this.execute(inner, scope);
        if (returned) return returned;
      }
    } else if (ts.isVariableStatement(statement)) {
      for (const declaration of statement.declarationList.declarations)
        this.bind(declaration, undefined, scope);
    } else if (ts.isIfStatement(statement)) return this.branch(statement, scope);
    else if (!ts.isExpressionStatement(statement) || !this.perform(statement.expression, scope))
      throw new Unfollowable();
    return undefined;
  }

  private branch({ expression, thenStatement, elseStatement }: TS.IfStatement, scope: Scope): Returned {
    const holds = this.truthOf(this.evaluate(expression, scope));
    const taken = holds ? thenStatement : elseStatement;
    if (holds !== undefined) return taken && this.execute(taken, scope);
    // It does not matter which way it goes, if either only adds decorators of other libraries.
    const addsOthers = (branch: TS.Statement | undefined): boolean => {
      if (!branch) return true;
      if (ts.isBlock(branch)) return branch.statements.every(addsOthers);
      const call = ts.isExpressionStatement(branch) ? branch.expression : undefined;
      const isPush = call && ts.isCallExpression(call) && call.expression.getText().endsWith('.push');
      return (
        !!isPush && this.callsIn(this.items(call.arguments, scope) ?? new Code(call, scope)).length === 0
      );
    };
    if (!addsOthers(thenStatement) || !addsOthers(elseStatement)) throw new Unfollowable();
    return undefined;
  }

  /** Carries out a `push`, an `unshift` or an assignment. */
  private perform(node: TS.Expression, scope: Scope): boolean {
    if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
      const [list, items] = [
        this.evaluate(node.expression.expression, scope),
        this.items(node.arguments, scope),
      ];
      const method = node.expression.name.text;
      if (!Array.isArray(list) || !items || (method !== 'push' && method !== 'unshift')) return false;
      list[method](...items);
      return true;
    }
    if (!ts.isBinaryExpression(node) || node.operatorToken.getText() !== '=') return false;
    const [{ left }, value] = [node, this.evaluate(node.right, scope)];
    const holder = ts.isPropertyAccessExpression(left) ? this.evaluate(left.expression, scope) : undefined;
    if (holder instanceof Map) holder.set((left as TS.PropertyAccessExpression).name.text, value);
    else if (ts.isIdentifier(left)) scope.set(this.origins.symbolOf(left) as TS.Symbol, value);
    return holder instanceof Map || ts.isIdentifier(left);
  }
}
