import { Obstacle } from '../errors';
import { ts } from '../typescript';
import { type Base, type Member, SourceClass } from './classes';
import { DecoratorCall } from './values';

/** A property with all that it inherits, as class-validator, class-transformer and the mapped types work it out. */
export interface Property {
  readonly name: string;
  /** The nearest declaration. */
  readonly member: Member;
  /** The class that it comes from, if this one does not declare it. */
  readonly inheritedFrom: SourceClass | undefined;
  /** The class-validator decorators that act. */
  readonly rules: readonly DecoratorCall[];
  /** Those that a subclass inherits, which include the ones that this class overrides. */
  readonly rulesOfLineage: readonly DecoratorCall[];
  /** class-transformer's decorators, the oldest ancestor's first. */
  readonly transformers: readonly DecoratorCall[];
  readonly hasInitializer: boolean;
}

export function isCondition({ name }: DecoratorCall): boolean {
  return name === 'IsOptional' || name === 'ValidateIf';
}

/** A subclass's decorator overrides all inherited ones of the same type. */
function typeOf(rule: DecoratorCall): string {
  if (isCondition(rule)) return 'condition';
  return ['ValidateNested', 'Allow', 'IsDefined', 'ValidatePromise'].includes(rule.name) ? rule.name : 'rule';
}

/** Whether the decorator is the `@IsOptional` that `PartialType` adds. */
export function isFromPartialType({ name, node, written }: DecoratorCall): boolean {
  return (
    name === 'IsOptional' && written.length === 0 && ts.isCallExpression(node) && node.arguments.length > 0
  );
}

function inheritedFrom(base: Base | undefined): Property[] {
  if (!base) return [];
  if (base instanceof SourceClass)
    return propertiesOf(base).map((property) => ({ ...property, inheritedFrom: base }));
  const { name, node, keys, sources } = base;
  const properties = sources.flatMap(inheritedFrom).map((each) => ({ ...each, rulesOfLineage: each.rules }));
  const missing = keys.find((key) => !properties.some((property) => property.name === key));
  if (missing)
    throw new Obstacle(node, `${name} names ${missing}, which is no property`, 'Remove it from the list.');
  if (name === 'IntersectionType') return withoutRepeats(properties, base);
  if (name !== 'PartialType')
    return properties.filter((each) => keys.includes(each.name) === (name === 'PickType'));
  const optional = new DecoratorCall('rule', 'IsOptional', node);
  return properties.map((property) => {
    const rules = property.rules.length > 0 ? [...property.rules, optional] : [];
    return { ...property, rules, rulesOfLineage: rules };
  });
}

function withoutRepeats(properties: readonly Property[], { node }: Base): Property[] {
  const spell = ({ member, rules, transformers }: Property): string =>
    [member.node, ...[...rules, ...transformers].map((call) => call.node)]
      .map((each) => each.getText())
      .join();
  const kept = new Map<string, Property>();
  for (const property of properties) {
    const earlier = kept.get(property.name) ?? property;
    // Two functions with the same text are still two, which Morph's IntersectionType refuses.
    const hasFunctions =
      property.member !== earlier.member && property.transformers.some(({ name }) => name === 'Transform');
    if (spell(earlier) !== spell(property) || hasFunctions)
      throw new Obstacle(node, `two of its classes declare ${property.name}`, 'Drop one with OmitType.');
    kept.set(property.name, earlier);
  }
  return [...kept.values()];
}

function declared(member: Member, inherited: Property | undefined): Property {
  const { name, node, calls } = member;
  const own = calls.filter(({ kind }) => kind === 'rule');
  const above = inherited?.rulesOfLineage ?? [];
  const hasInitializer = ts.isPropertyDeclaration(node) && node.initializer !== undefined;
  return {
    name,
    member,
    inheritedFrom: undefined,
    rules: [...own, ...above.filter((rule) => !own.some((other) => typeOf(other) === typeOf(rule)))],
    rulesOfLineage: [...own, ...above],
    transformers: [...(inherited?.transformers ?? []), ...calls.filter(({ kind }) => kind === 'transformer')],
    hasInitializer: hasInitializer || inherited?.hasInitializer === true,
  };
}

const known = new WeakMap<SourceClass, Property[]>();

/** A class whose mapped type cannot be followed is given its obstacle, and has only its own properties. */
export function propertiesOf(owner: SourceClass): Property[] {
  if (known.has(owner)) return known.get(owner) as Property[];
  // So that classes which extend each other come to an end.
  known.set(owner, []);
  const properties = new Map<string, Property>();
  try {
    for (const property of inheritedFrom(owner.base))
      properties.set(property.name, { ...property, rules: property.rulesOfLineage });
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
    owner.obstacle ??= error;
  }
  for (const member of owner.members)
    properties.set(member.name, declared(member, properties.get(member.name)));
  known.set(owner, [...properties.values()]);
  return [...properties.values()];
}

export function callsNamed(calls: readonly DecoratorCall[], ...names: string[]): DecoratorCall[] {
  return calls.filter(({ name }) => names.includes(name));
}

export function hasRule({ rules }: Property, ...names: string[]): boolean {
  return callsNamed(rules, ...names).length > 0;
}

/** The nearest of class-transformer's decorators of one kind. */
export function transformerOf({ transformers }: Property, name: string): DecoratorCall | undefined {
  return callsNamed(transformers, name).at(-1);
}

/** Whether a decorator of class-transformer acts in this direction. With both options set, it acts in both. */
export function actsOn(call: DecoratorCall, direction: 'input' | 'output'): boolean {
  const [toClass, toPlain] = ['toClassOnly', 'toPlainOnly'].map((name) => call.option(name) === true);
  return toClass === toPlain || toClass === (direction === 'input');
}
