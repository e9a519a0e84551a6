import type * as TS from 'typescript';
import { kindWantedBy } from '../../rules/class-validator/fit';
import { classesIn, type SourceClass } from '../source/classes';
import { findAll } from '../source/syntax';
import { callsNamed, hasRule, type Property, transformerOf } from '../source/properties';
import { Code } from '../source/values';
import { ts } from '../typescript';
import { childOf, namedByType, pickedByType, shapesOutput } from '../usage';
import type { Kind, Shape } from './shapes';
import { obstacleAt, type Site } from './site';

export interface FieldType {
  readonly decorator: 'Field' | 'ListOf' | 'HasOne' | 'HasMany';
  /** The source of the decorator's first argument. */
  readonly code: string;
  /** Of the value or of each element. Missing for instances and for free-form values. */
  readonly kind?: Kind;
}

const CONSTRUCTORS: Readonly<Record<string, Kind>> = {
  Number: 'number',
  Boolean: 'boolean',
  Date: 'Date',
  String: 'string',
};

/** What class-transformer converted the value, or each element, to. */
export function conversionOf(
  { property, shape, context, owner }: Site,
  isImplicit: boolean,
): Kind | undefined {
  const named = namedByType(property);
  if (named)
    return Object.hasOwn(CONSTRUCTORS, named.node.getText()) ? CONSTRUCTORS[named.node.getText()] : undefined;
  const goesByType =
    transformerOf(property, 'Type') || (isImplicit && context.usage.convertsImplicitly(owner));
  // The compiler emits Object for a union with null, and for a type that is not written out.
  const isEmitted = property.member.node.type && shape.isScalar && shape.kinds.length === 1 && !shape.hasNull;
  return goesByType && isEmitted && shape.kinds[0] !== 'bigint' ? shape.kinds[0] : undefined;
}

/** The kinds of value that the rules pass, on the value itself or with `each` on its elements. */
export function kindsWanted({ rulesOfLineage, rules, inheritedFrom }: Property, each: boolean): string[] {
  const judging = (inheritedFrom ? rulesOfLineage : rules).filter(
    (rule) => (rule.option('each') === true) === each,
  );
  return [...new Set(judging.flatMap(({ name }) => (name ? (kindWantedBy(name) ?? []) : [])))];
}

function enumOf({ property, context, editor }: Site, shape: Shape): string | undefined {
  const { checker } = context.origins;
  const [named] = callsNamed(property.rules, 'IsEnum').map(({ written }) => written[0]);
  const declaration = named && context.origins.declarationOf(named.node);
  // A rule that a condition holds back let other values in.
  const isSure = !hasRule(property, 'ValidateIf') && property.rules.every((rule) => !rule.option('groups'));
  const fits =
    declaration && ts.isEnumDeclaration(declaration) && checker.getTypeAtLocation(declaration) === shape.type;
  return isSure && fits ? `${editor.use('oneOf')}(${editor.code(named)})` : undefined;
}

/** `undefined` if the rules and the TypeScript type do not agree on one. `isMade`: something converts the input. */
function scalarOf(
  site: Site,
  shape: Shape,
  wanted: readonly string[],
  isMade: boolean,
): Omit<FieldType, 'decorator'> | undefined {
  const { editor, access, property } = site;
  const quote = (name: string): string => editor.layout.quote(name);
  const only = shape.isScalar && shape.kinds.length === 1 ? shape.kinds[0] : undefined;
  const kind = (wanted[0] ?? only) as Kind | 'list' | undefined;
  if (
    !kind &&
    access.isRead &&
    shape.isScalar &&
    shape.kinds.every((each) => each !== 'Date' && each !== 'bigint')
  )
    return { code: `${editor.use('anyOf')}(${shape.kinds.map(quote).join(', ')})` };
  if (!kind || kind === 'list' || wanted.length > 1 || !(shape.isOpen || shape.kinds.includes(kind)))
    return undefined;
  // JSON has neither, so without a conversion the property held text, whatever its type says.
  if (access.isRead && !isMade && (kind === 'Date' || kind === 'bigint')) return undefined;
  if (!access.isRead && !only) return undefined;
  const isWhole = kind === 'number' && hasRule(property, 'IsInt') && !hasRule(property, 'ValidateIf');
  return {
    kind,
    code: enumOf(site, shape) ?? quote(isWhole ? 'integer' : kind === 'Date' ? 'datetime' : kind),
  };
}

export function freeForm({ editor }: Site, isJson: boolean): FieldType {
  return { decorator: 'Field', code: editor.layout.quote(isJson ? 'json' : 'any') };
}

function relationTo(site: Site, child: SourceClass, named: Code): FieldType {
  const { shape, property, context, editor } = site;
  const { checker } = context.origins;
  const wanted = kindsWanted(property, false);
  const many =
    !!shape.element ||
    (shape.isOpen && (wanted.includes('list') || property.rules.some((rule) => rule.option('each'))));
  const [held, made] = [(shape.element ?? shape).type, checker.getTypeAtLocation(child.node)];
  const isHeld =
    (shape.element ?? shape).isOpen ||
    checker.isTypeAssignableTo(made, held) ||
    checker.isTypeAssignableTo(held, made);
  if (!isHeld || kindsWanted(property, true).length > 0 || wanted.some((kind) => kind !== 'list' || !many))
    throw obstacleAt(
      site,
      `has a type or a rule that does not fit ${child.name}`,
      `Type it as ${child.name} or ${child.name}[].`,
    );
  return { decorator: many ? 'HasMany' : 'HasOne', code: `() => ${editor.code(named)}` };
}

/** The name of the class in the property's type, if a relation to it sends what was sent. */
function classNameIn({ property, shape, context }: Site): TS.Node | undefined {
  const child = (shape.element ?? shape).instanceOf;
  const { type } = property.member.node;
  if (!child || !type || !context.isMoved(child) || child.node.typeParameters) return undefined;
  // A relation sends only the fields of the class that it names.
  if (context.classes.all.some(({ base }) => base === child) || classesIn(child.base).includes(child))
    return undefined;
  // class-transformer went by the class of the instance, and one that only fits the type may hide more.
  const { checker } = context.origins;
  const fits = (other: SourceClass): boolean =>
    checker.isTypeAssignableTo(checker.getTypeAtLocation(other.node), checker.getTypeAtLocation(child.node));
  if (context.classes.all.some((other) => other !== child && shapesOutput(other) && fits(other)))
    return undefined;
  const isValue = (name: TS.Identifier): boolean =>
    context.classes.named(name) === child &&
    !context.origins.symbolOf(name)?.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
  return findAll(type, ts.isTypeReferenceNode)
    .map(({ typeName }) => typeName)
    .filter(ts.isIdentifier)
    .find(isValue);
}

function relationOf(site: Site): FieldType | undefined {
  const { property, access, context, shape } = site;
  const child = childOf(property, context);
  if (transformerOf(property, 'Type')?.option('discriminator') !== undefined)
    throw obstacleAt(
      site,
      'picks its class by a discriminator',
      'Give the base class @Schema({ discriminator }) by hand.',
    );
  if (!child && pickedByType(property, context).length > 0)
    throw obstacleAt(
      site,
      'picks its class by a function',
      'Give the classes a base with @Schema({ discriminator }), or use anyOf, by hand.',
    );
  if (child && context.isMoved(child)) {
    const name =
      namedByType(property) ??
      new Code(findAll(property.member.node.type as TS.Node, ts.isIdentifier)[0], new Map());
    return relationTo(site, child, name);
  }
  if (hasRule(property, 'ValidateNested'))
    throw obstacleAt(
      site,
      'has @ValidateNested but no @Type of a class, so nothing in it was checked',
      'Add @Type(() => TheClass).',
    );
  const name = access.isRead ? undefined : classNameIn(site);
  return (
    name && relationTo(site, (shape.element ?? shape).instanceOf as SourceClass, new Code(name, new Map()))
  );
}

/** `isMade`: a function or `@Type` converts the input. */
export function typeOf(site: Site, isMade: boolean): FieldType {
  const { shape, property, access, editor } = site;
  const relation = relationOf(site);
  if (relation) return relation;
  const [wanted, wantedOfEach] = [false, true].map((each) => kindsWanted(property, each));
  const otherwise = freeForm(site, access.isRead && !isMade);
  if (!shape.element) {
    const isList = shape.isOpen && wantedOfEach.length > 0;
    const scalar = isList
      ? undefined
      : scalarOf(site, shape, [...new Set([...wanted, ...wantedOfEach])], isMade);
    return scalar ? { decorator: 'Field', ...scalar } : otherwise;
  }
  if (wanted.some((kind) => kind !== 'list')) return otherwise;
  const element = scalarOf(site, shape.element, wantedOfEach, isMade);
  if (!element) return otherwise;
  return {
    ...element,
    decorator: 'ListOf',
    code: shape.element.hasNull ? `${editor.use('nullable')}(${element.code})` : element.code,
  };
}
