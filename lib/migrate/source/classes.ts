import type * as TS from 'typescript';
import { Obstacle } from '../errors';
import { ts } from '../typescript';
import type { DecoratorReader } from './decorators';
import type { Origins } from './origins';
import { decoratorsOf, findAll, hasModifier, unwrapped } from './syntax';
import { type DecoratorCall, textsIn } from './values';

export type MemberNode = TS.PropertyDeclaration | TS.AccessorDeclaration;

/** A property or an accessor, as one class declares it. */
export interface Member {
  readonly name: string;
  readonly node: MemberNode;
  readonly calls: readonly DecoratorCall[];
  readonly storage: 'data' | 'accessor' | 'getter';
}

/** One of Nest's mapped types. */
export interface MappedType {
  readonly name: 'PartialType' | 'PickType' | 'OmitType' | 'IntersectionType';
  readonly node: TS.CallExpression;
  /** Those of @nestjs/graphql work with Morph classes as they are. */
  readonly stays: boolean;
  readonly sources: readonly Base[];
  readonly keys: readonly string[];
}

export type Base = SourceClass | MappedType;

/** A class of the project. */
export class SourceClass {
  readonly name: string;
  readonly members: Member[] = [];
  calls: readonly DecoratorCall[] = [];
  base: Base | undefined = undefined;
  /** It has a declaration of Morph's already. */
  isMorph = false;
  /** It has a decorator of the two libraries, or comes from a mapped type. */
  isDecorated = false;
  /** Classes that it is made of in a way that cannot be followed, as by a mixin. */
  readonly mixedIn: SourceClass[] = [];
  /** Classes whose instances such a base only holds, as `Paginated(Post)` does. */
  readonly heldByBase: SourceClass[] = [];
  obstacle: Obstacle | undefined = undefined;

  constructor(readonly node: TS.ClassLikeDeclaration) {
    this.name = node.name?.text ?? 'A class without a name';
  }

  refuse(node: TS.Node, reason: string, edit: string): void {
    this.obstacle ??= new Obstacle(node, reason, edit);
  }
}

/** The classes that a base is made of. */
export function classesIn(base: Base | undefined): SourceClass[] {
  return !base ? [] : base instanceof SourceClass ? [base] : base.sources.flatMap(classesIn);
}

export const MAPPED_TYPES = ['PartialType', 'PickType', 'OmitType', 'IntersectionType'];
export const MAPPING_PACKAGES = ['@nestjs/mapped-types', '@nestjs/swagger', '@nestjs/graphql'];

const BY_HAND = 'Declare its fields by hand.';

/** All the classes of a project. */
export class Classes {
  private readonly byNode = new Map<TS.Node | undefined, SourceClass>();

  constructor(
    files: readonly TS.SourceFile[],
    private readonly origins: Origins,
    private readonly decorators: DecoratorReader,
  ) {
    for (const node of files.flatMap((file) => findAll(file, ts.isClassLike)))
      this.byNode.set(node, new SourceClass(node));
    for (const found of this.all) this.read(found);
  }

  get all(): SourceClass[] {
    return [...this.byNode.values()];
  }

  /** The class that an expression names. */
  named(node: TS.Node): SourceClass | undefined {
    return this.byNode.get(this.origins.declarationOf(node));
  }

  ofType(type: TS.Type): SourceClass | undefined {
    return this.byNode.get(type.getSymbol()?.valueDeclaration);
  }

  /** Every class that a type leads to, through unions, lists, type arguments and the properties of plain objects. */
  within(root: TS.Type): SourceClass[] {
    const { checker } = this.origins;
    const types = new Set([root]);
    for (const type of types) {
      const isOwn = type.getSymbol()?.declarations?.some((each) => !each.getSourceFile().isDeclarationFile);
      const inner = [
        ...(type.isUnionOrIntersection() ? type.types : []),
        ...(type.aliasTypeArguments ?? []),
        ...((type as TS.TypeReference).target ? checker.getTypeArguments(type as TS.TypeReference) : []),
        ...checker.getIndexInfosOfType(type).map((info) => info.type),
        ...(isOwn && !this.ofType(type)
          ? type.getProperties().map((each) => checker.getTypeOfSymbol(each))
          : []),
      ];
      // A recursive generic type has no end.
      for (const each of types.size < 500 ? inner : []) types.add(each);
    }
    return [...types].flatMap((type) => this.ofType(type) ?? []);
  }

  private callsOn(node: TS.Node, owner: SourceClass): DecoratorCall[] {
    const calls: DecoratorCall[] = [];
    for (const decorator of decoratorsOf(node)) {
      for (const call of this.decorators.read(decorator)) {
        if (call.kind === 'morph') owner.isMorph = true;
        else if (call.kind === 'unknown') {
          const reason = `what ${decorator.getText().split('(')[0]} declares cannot be told from the source`;
          owner.refuse(decorator, reason, 'Write the decorators that it stands for in its place.');
        }
        if (call.kind !== 'morph') calls.push(call);
      }
    }
    return calls;
  }

  private read(owner: SourceClass): void {
    const { node } = owner;
    owner.calls = this.callsOn(node, owner).filter(({ kind }) => kind === 'transformer');
    owner.isDecorated = owner.calls.length > 0;
    if (
      !ts.isClassDeclaration(node) ||
      !node.name ||
      !(ts.isSourceFile(node.parent) || ts.isModuleBlock(node.parent))
    )
      owner.refuse(node, 'it is made in a function or an expression', BY_HAND);
    if (/\bdefinePropert(?:y|ies)\(\s*this\b/.test(node.getText()))
      owner.refuse(
        node,
        'it uses defineProperty, which may hide a property that Morph would send',
        'Use @Exclude in its place.',
      );
    for (const member of node.members) this.readMember(member, owner);
    const heritage = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    if (heritage) owner.base = this.baseOf(heritage.types[0].expression, owner);
  }

  private readMember(node: TS.ClassElement, owner: SourceClass): void {
    if (hasModifier(node, ts.SyntaxKind.StaticKeyword) || (node.name && ts.isPrivateIdentifier(node.name)))
      return;
    if (ts.isIndexSignatureDeclaration(node))
      return owner.refuse(
        node,
        'it takes any key, and Morph reads and sends only declared ones',
        'Declare the other keys with @Rest.',
      );
    if (ts.isConstructorDeclaration(node)) {
      const stored = node.parameters.find((parameter) => ts.isParameterPropertyDeclaration(parameter, node));
      if (stored)
        owner.refuse(
          stored,
          'a constructor parameter declares a property',
          'Declare the property in the class body.',
        );
      return;
    }
    // `@TransformPlainToInstance` and its kind act on what a service's method returns, and declare nothing.
    const calls = this.callsOn(node, owner).filter((call) => !/^Transform\w+To\w+$/.test(call.name));
    owner.isDecorated ||= calls.length > 0;
    const name = node.name && this.nameOf(node.name);
    if (ts.isPropertyDeclaration(node) || ts.isAccessor(node)) {
      if (name === undefined) owner.refuse(node, 'the name of a property is not a constant', BY_HAND);
      else this.addMember(name, node, calls, owner);
    } else if (calls.length > 0) owner.refuse(node, `the method ${name} is decorated`, 'Make it a getter.');
    else if (name === 'toJSON' && !/(?:instance|class)ToPlain\(this\)/.test(node.getText()))
      owner.refuse(
        node,
        'its toJSON may hide properties, and Morph does not call it',
        'Use @Exclude in place of toJSON.',
      );
  }

  private addMember(name: string, node: MemberNode, calls: DecoratorCall[], owner: SourceClass): void {
    const isSetter = (other: TS.ClassElement): boolean =>
      ts.isSetAccessor(other) && this.nameOf(other.name) === name;
    const storage = ts.isPropertyDeclaration(node)
      ? 'data'
      : owner.node.members.some(isSetter)
        ? 'accessor'
        : 'getter';
    const isFunctionValued =
      ts.isPropertyDeclaration(node) && node.initializer && ts.isFunctionLike(node.initializer);
    // Neither library looks at an accessor that is not decorated.
    if (calls.length === 0 && (storage !== 'data' || isFunctionValued)) return;
    if (hasModifier(node, ts.SyntaxKind.AbstractKeyword)) return;
    owner.members.push({ name, node, calls, storage });
  }

  private nameOf(name: TS.PropertyName): string | undefined {
    if (!ts.isComputedPropertyName(name)) return name.text;
    const value = this.decorators.evaluate(name.expression);
    return typeof value === 'string' ? value : undefined;
  }

  private baseOf(written: TS.Expression, owner: SourceClass): Base | undefined {
    const node = unwrapped(written);
    const named = this.named(node);
    if (named) return named;
    const origin = this.origins.originOf(ts.isCallExpression(node) ? node.expression : node);
    if (ts.isCallExpression(node) && origin && MAPPED_TYPES.includes(origin.name)) {
      owner.isMorph ||= origin.package === 'class-morph';
      if (MAPPING_PACKAGES.includes(origin.package) || owner.isMorph)
        return this.mappedType(node, origin.name, origin.package, owner);
    }
    // TypeORM's has methods only.
    if (origin?.package === 'typeorm' && origin.name === 'BaseEntity') return undefined;
    const given = findAll(node, ts.isIdentifier).flatMap((name) => this.named(name) ?? []);
    (this.onlyHolds(node) ? owner.heldByBase : owner.mixedIn).push(...given);
    owner.refuse(
      node,
      `it extends ${node.getText().split('(')[0]}, whose properties cannot be declared`,
      BY_HAND,
    );
    return undefined;
  }

  /** Whether it calls a function of the project that neither derives from its argument nor validates it. */
  private onlyHolds(node: TS.Node): boolean {
    const factory = ts.isCallExpression(node) ? this.origins.declarationOf(node.expression) : undefined;
    if (!factory || factory.getSourceFile().isDeclarationFile) return false;
    const extendsAny = findAll(factory, ts.isHeritageClause).some(
      ({ token }) => token === ts.SyntaxKind.ExtendsKeyword,
    );
    return !extendsAny && !new RegExp(['ValidateNested', ...MAPPED_TYPES].join('|')).test(factory.getText());
  }

  private mappedType(node: TS.CallExpression, name: string, from: string, owner: SourceClass): MappedType {
    const classes = name === 'IntersectionType' ? node.arguments : node.arguments.slice(0, 1);
    const hasKeys = name === 'PickType' || name === 'OmitType';
    const keys = hasKeys ? node.arguments[1] && textsIn(this.decorators.evaluate(node.arguments[1])) : [];
    if (!keys)
      owner.refuse(node, `the keys of ${name} are not constants`, 'Write them as a list of strings.');
    owner.isDecorated = true;
    return {
      name: name as MappedType['name'],
      node,
      stays: from === '@nestjs/graphql',
      sources: classes.flatMap((each) => this.baseOf(each, owner) ?? []),
      keys: keys ?? [],
    };
  }
}
