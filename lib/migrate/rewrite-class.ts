import type * as TS from 'typescript';
import type { FileEditor } from './edit/file-editor';
import { insertion, removal, replacement } from './edit/text-edits';
import { checkAbsence } from './fields/absence';
import { type ClassSettings, declarationOf } from './fields/declaration';
import { presenceOf } from './fields/presence';
import { shapeOf } from './fields/shapes';
import type { Context, Site } from './fields/site';
import { type Base, classesIn, SourceClass } from './source/classes';
import { hasRule, propertiesOf, type Property } from './source/properties';
import { decoratorsOf, findAll, isInside } from './source/syntax';
import { ts } from './typescript';

/** Makes the edits that turn one class into a Morph class. Throws an `Obstacle` if it cannot. */
export class ClassRewriter {
  constructor(
    private readonly owner: SourceClass,
    private readonly editor: FileEditor,
    private readonly context: Context,
    private readonly options: TS.CompilerOptions,
  ) {}

  /** With `keepsDecorators`, class-transformer's stay. */
  rewrite(keepsDecorators: boolean): void {
    const { owner, editor } = this;
    const sites = propertiesOf(owner).map((property) => this.siteOf(property));
    sites.forEach(checkAbsence);
    const [own, changed] = [
      sites.filter(({ property }) => !property.inheritedFrom),
      sites.filter((site) => this.differsFromParent(site)),
    ];
    const settings = {
      enforces: [...own, ...changed].some(({ access, presence }) => access.isRead && presence.isEnforced),
      takesInput: this.schemaOptionsOf(owner).has('compat'),
      forbidsOtherKeys: this.schemaOptionsOf(owner).has('unknownKeys'),
    };
    this.decorateClass(settings);
    for (const site of own) this.decorateMember(site, settings);
    if (changed.length > 0) this.declareAgain(changed, settings);
    this.rewriteBase(owner.base);
    const decorators = [owner.node, ...owner.node.members].flatMap(decoratorsOf);
    for (const decorator of keepsDecorators ? [] : decorators)
      if (this.onlyTransforms(decorator)) editor.edits.push(removal(decorator));
  }

  private siteOf(property: Property): Site {
    const { context, editor, owner } = this;
    const { checker } = context.origins;
    return {
      context,
      editor,
      owner,
      property,
      access: context.usage.accessOf(property, owner),
      presence: presenceOf(property, context.application),
      shape: shapeOf(checker.getTypeAtLocation(property.member.node.name), checker, context.classes),
    };
  }

  /** A class's own `@Exclude()` acts on what it inherits too, and does not act in its subclasses. */
  private differsFromParent({ property, access }: Site): boolean {
    const parent = property.inheritedFrom;
    const above = parent && this.context.usage.accessOf(property, parent);
    return !!above && (above.isRead !== access.isRead || above.isSent !== access.isSent);
  }

  /** The options of `@Schema` that a class needs or inherits. */
  private schemaOptionsOf(owner: SourceClass): Map<string, string> {
    const { usage } = this.context;
    const options = new Map(classesIn(owner.base).flatMap((parent) => [...this.schemaOptionsOf(parent)]));
    const properties = propertiesOf(owner);
    const takesInput = usage.takesInput(owner);
    if (takesInput || properties.some(({ rules }) => rules.length > 0))
      options.set('compat', 'class-validator');
    if (takesInput && usage.forbidsOtherKeys(owner)) options.set('unknownKeys', 'error');
    return options;
  }

  private decorateClass({ enforces }: ClassSettings): void {
    const { owner, editor } = this;
    const inherited = classesIn(owner.base).flatMap((parent) => [...this.schemaOptionsOf(parent).keys()]);
    const entries = [...this.schemaOptionsOf(owner)]
      .filter(([name]) => !inherited.includes(name))
      .map(([name, value]) => `${name}: ${editor.layout.quote(value)}`);
    const [first] = decoratorsOf(owner.node);
    if (entries.length > 0)
      editor.decorate(owner.node, `${editor.use('Schema')}({ ${entries.join(', ')} })`, first);
    if (enforces) editor.decorate(owner.node, `${editor.use('Enforce')}()`, first);
  }

  /** The class-validator decorator that lets a field be missing as the mapped type or the pipe did. */
  private skipping({ presence: { skips } }: Site): string | undefined {
    if (!skips) return undefined;
    const use = (name: string): string => this.editor.use(name, 'class-validator');
    return skips === 'undefined'
      ? `${use('ValidateIf')}((_, value) => value !== undefined)`
      : `${use('IsOptional')}()`;
  }

  private decorateMember(site: Site, settings: ClassSettings): void {
    const { editor } = this;
    const { node, calls } = site.property.member;
    const decorators = decoratorsOf(node);
    const first =
      calls.length > 0
        ? (decorators.find((each) => isInside(calls[0].node, each)) ?? decorators[0])
        : undefined;
    const skipping = this.skipping(site);
    // As a decorator, it would override the conditions that the property inherits.
    const asOption = skipping && hasRule(site.property, 'ValidateIf') ? `[${skipping}]` : undefined;
    const declaration = declarationOf(site, settings, editor.indentOf(node), asOption);
    for (const decorator of [declaration, !asOption && skipping])
      if (decorator) editor.decorate(node, decorator, first);
    if (decorators.length === 0 && node.type && this.cannotBeEmitted(node.type))
      editor.edits.push(
        replacement(node.type, `${editor.use('Relation', 'class-morph', true)}<${node.type.getText()}>`),
      );
  }

  /** A first decorator makes the compiler emit the property's type, which may not be there yet when the module loads. */
  private cannotBeEmitted(type: TS.TypeNode): boolean {
    const { origins } = this.context;
    const { emitDecoratorMetadata, isolatedModules, verbatimModuleSyntax } = this.options;
    const { file } = this.editor;
    const named = (ts.isUnionTypeNode(type) ? [...type.types] : [type]).filter(ts.isTypeReferenceNode);
    return (
      emitDecoratorMetadata !== false &&
      named.some(({ typeName }) => {
        const [local] = origins.symbolOf(typeName)?.declarations ?? [];
        const value = origins.declarationOf(typeName);
        const isImported =
          local && ts.isImportSpecifier(local) && !ts.isTypeOnlyImportOrExportDeclaration(local);
        if (!value) return isImported && (isolatedModules || verbatimModuleSyntax);
        if (!ts.isClassDeclaration(value) || value.getSourceFile().isDeclarationFile) return false;
        return value.getSourceFile() === file
          ? value.pos > type.pos
          : isImported && file.impliedNodeFormat === ts.ModuleKind.ESNext;
      })
    );
  }

  /** Inherited fields have no place in the class body to be decorated in. */
  private declareAgain(sites: readonly Site[], settings: ClassSettings): void {
    const { owner, editor } = this;
    const { layout } = editor;
    const indent = editor.indentOf(owner.node);
    const entries = sites.map((site) => {
      const skipping = this.skipping(site);
      const declaration = declarationOf(site, settings, indent + layout.indent, skipping && `[${skipping}]`);
      return `${layout.key(site.property.name)}: ${declaration}`;
    });
    const call = layout.braces(
      `${editor.use('defineSchema')}(${owner.name}, `,
      entries,
      `)${layout.semicolon}`,
      indent,
    );
    editor.edits.push(insertion(owner.node.end, layout.newline + indent + call));
  }

  private rewriteBase(base: Base | undefined): void {
    const { editor, context } = this;
    if (!base || base instanceof SourceClass) return;
    const { name, node, stays, sources } = base;
    sources.forEach((source) => this.rewriteBase(source));
    if (stays) return;
    editor.edits.push(replacement(node.expression, editor.use(name)));
    for (const source of node.arguments) {
      // The fields of a generic class are not known to the compiler until it has its arguments.
      const parameters = ts.isIdentifier(source)
        ? context.classes.named(source)?.node.typeParameters
        : undefined;
      if (parameters) editor.edits.push(insertion(source.end, `<${parameters.map(() => 'any').join(', ')}>`));
    }
    if (name !== 'PartialType') return;
    const isFlat = ({ member }: Property): boolean => {
      const { checker } = context.origins;
      const shape = shapeOf(checker.getTypeAtLocation(member.node.name), checker, context.classes);
      return (shape.element ?? shape).isScalar;
    };
    const [source, given] = node.arguments;
    // Morph's is deep, and Nest's is not.
    const options = classesIn(base).flatMap(propertiesOf).every(isFlat) ? '' : ', { deep: false }';
    if (options || given) editor.edits.push({ start: source.end, end: (given ?? source).end, text: options });
  }

  /** Whether it is one of class-transformer's own. A composite may hold other decorators too, and stays. */
  private onlyTransforms({ expression }: TS.Decorator): boolean {
    const [call] = findAll(expression, ts.isCallExpression);
    return (
      call === expression && this.context.origins.originOf(call.expression)?.package === 'class-transformer'
    );
  }
}
