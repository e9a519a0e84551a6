import type * as TS from 'typescript';
import { type Access, accessOf, isExposed } from './fields/access';
import type { Application } from './source/application';
import { type Classes, classesIn, type SourceClass } from './source/classes';
import type { Origins } from './source/origins';
import { hasRule, propertiesOf, type Property, transformerOf } from './source/properties';
import { findAll, isFunction, resultOf } from './source/syntax';
import { Code } from './source/values';
import { ts } from './typescript';

interface Project {
  readonly origins: Origins;
  readonly classes: Classes;
  readonly application: Application;
}

/** What the function of a property's `@Type` gives. */
export function namedByType(property: Property): Code | undefined {
  const [given] = transformerOf(property, 'Type')?.values ?? [];
  if (!(given instanceof Code)) return undefined;
  const result = (isFunction(given.node) && resultOf(given.node)) || given.node;
  return new Code(result, given.scope);
}

/** The class of the project that class-transformer made for a property. */
export function childOf(
  property: Property,
  { origins, classes, application }: Project,
): SourceClass | undefined {
  const named = namedByType(property);
  if (named) {
    // In a composite, the class is one of its arguments.
    const symbol = origins.symbolOf(named.node);
    const given = symbol && named.scope.get(symbol);
    return classes.named(given instanceof Code ? given.node : named.node);
  }
  const { type } = property.member.node;
  const goesByType =
    transformerOf(property, 'Type') ||
    (property.rules.length > 0 && application.everyPipeHas('enableImplicitConversion'));
  return goesByType && type && ts.isTypeReferenceNode(type) ? classes.named(type.typeName) : undefined;
}

/** The classes that a `@Type` may pick from, by a discriminator or by a function of the data. */
export function pickedByType(property: Property, { origins, classes }: Project): SourceClass[] {
  const { written = [] } = transformerOf(property, 'Type') ?? {};
  const names = written.flatMap(({ node }) => findAll(node, ts.isIdentifier));
  return names.flatMap((name) => classes.within(origins.checker.getTypeAtLocation(name)));
}

/** Whether class-transformer's decorators decide what is sent of it. */
export function shapesOutput(owner: SourceClass): boolean {
  return owner.calls.length > 0 || propertiesOf(owner).some(({ transformers }) => transformers.length > 0);
}

/** These classes and all that they lead to. */
export function reachedFrom(
  starts: Iterable<SourceClass>,
  next: (from: SourceClass) => Iterable<SourceClass>,
): Set<SourceClass> {
  const reached = new Set(starts);
  for (const from of reached) for (const other of next(from)) reached.add(other);
  return reached;
}

/** What each class is used for, directly or as a part of another. */
export class Usage {
  readonly requests: ReadonlySet<SourceClass>;
  readonly queries: ReadonlySet<SourceClass>;
  readonly responses: ReadonlySet<SourceClass>;
  readonly readDirectly: ReadonlySet<SourceClass>;
  /** The classes that a pipe with `forbidNonWhitelisted` gets. All, if it is missing. */
  private readonly forbidding: ReadonlySet<SourceClass> | undefined;
  /** The children that were made without `@ValidateNested`, so that `whitelist` never looked into them. */
  private readonly unfiltered = new Set<SourceClass>();

  constructor(private readonly project: Project) {
    const { application, classes } = project;
    const parts = (owner: SourceClass): SourceClass[] => [
      ...classesIn(owner.base),
      ...this.childrenOf(owner),
    ];
    this.spreadOnlyExposed();
    const taken = application.takenByPipesWith('forbidNonWhitelisted');
    this.forbidding = taken && reachedFrom(taken, parts);
    this.requests = reachedFrom(application.requests, parts);
    this.queries = reachedFrom(application.queries, parts);
    this.readDirectly = reachedFrom(application.readDirectly, parts);
    const unchecked = application.whitelists
      ? classes.all.flatMap((owner) => this.uncheckedChildrenOf(owner))
      : [];
    for (const child of reachedFrom(unchecked, parts)) this.markUnfiltered(child);
    this.responses = reachedFrom([...application.responses, ...application.writtenDirectly], (owner) => [
      ...parts(owner),
      ...this.heldBy(owner),
    ]);
  }

  accessOf(property: Property, owner: SourceClass): Access {
    return accessOf(property, owner, this.project.application, this.isFiltered(owner));
  }

  takesInput(owner: SourceClass): boolean {
    return propertiesOf(owner).some((property) => this.accessOf(property, owner).isRead);
  }

  forbidsOtherKeys(owner: SourceClass): boolean {
    return this.isFiltered(owner) && (this.forbidding?.has(owner) ?? true);
  }

  /** Whether its values were converted to their properties' types without a `@Type`. */
  convertsImplicitly(owner: SourceClass): boolean {
    const { application } = this.project;
    return (
      application.everyPipeHas('enableImplicitConversion') ||
      (application.convertedDirectly.has(owner) && !this.requests.has(owner))
    );
  }

  isFiltered(owner: SourceClass): boolean {
    return this.project.application.whitelists && !this.unfiltered.has(owner);
  }

  childrenOf(owner: SourceClass, counts: (property: Property) => boolean = () => true): SourceClass[] {
    return propertiesOf(owner)
      .filter(counts)
      .flatMap((property) => {
        const child = childOf(property, this.project);
        const isChosen = !child || transformerOf(property, 'Type')?.option('discriminator') !== undefined;
        return [...(child ? [child] : []), ...(isChosen ? pickedByType(property, this.project) : [])];
      });
  }

  /** The classes whose instances its properties may hold, by `@Type` or by their TypeScript types. */
  heldBy(owner: SourceClass): SourceClass[] {
    const { origins, classes } = this.project;
    const typeOf = ({ member }: Property): TS.Type => origins.checker.getTypeAtLocation(member.node.name);
    const sent = propertiesOf(owner).filter((property) => this.accessOf(property, owner).isSent);
    return [...this.childrenOf(owner), ...sent.flatMap((property) => classes.within(typeOf(property)))];
  }

  /** Whether it sends a property whose type does not say what it holds, as the `T[]` of a page. */
  holdsAnything(owner: SourceClass): boolean {
    const { checker } = this.project.origins;
    const isOpen = (type: TS.Type): boolean =>
      (type.flags &
        (ts.TypeFlags.Any |
          ts.TypeFlags.Unknown |
          ts.TypeFlags.TypeParameter |
          ts.TypeFlags.NonPrimitive)) !==
      0;
    return propertiesOf(owner).some((property) => {
      const type = checker.getNonNullableType(checker.getTypeAtLocation(property.member.node.name));
      return this.accessOf(property, owner).isSent && isOpen(type.getNumberIndexType() ?? type);
    });
  }

  /** The options of a call act at every depth: on the children that it builds, or on all that it finds in an instance. */
  private spreadOnlyExposed(): void {
    const { application, classes, origins } = this.project;
    const foundIn = (owner: SourceClass): SourceClass[] => [
      ...this.childrenOf(owner),
      ...classes.all.filter(({ base }) => base === owner),
      ...propertiesOf(owner)
        .filter((property) => isExposed(property, 'output'))
        .flatMap(({ member }) => classes.within(origins.checker.getTypeAtLocation(member.node.name))),
    ];
    const built = reachedFrom(application.builtOnlyExposed, (owner) => this.childrenOf(owner));
    for (const owner of [...built, ...reachedFrom(application.onlyExposed, foundIn)])
      application.onlyExposed.add(owner);
  }

  private uncheckedChildrenOf(owner: SourceClass): SourceClass[] {
    return this.childrenOf(
      owner,
      (property) => this.accessOf(property, owner).isRead && !hasRule(property, 'ValidateNested'),
    );
  }

  /** A class has one set of fields, so one that `whitelist` filters elsewhere cannot also take all that it took here. */
  private markUnfiltered(child: SourceClass): void {
    const properties = propertiesOf(child);
    const stripped = properties.find((property) => this.accessOf(property, child).isStripped);
    const isFilteredElsewhere =
      this.project.application.requests.has(child) || properties.some(({ rules }) => rules.length > 0);
    if (!stripped) return;
    if (!isFilteredElsewhere) this.unfiltered.add(child);
    else
      child.refuse(
        stripped.member.node.name,
        `${stripped.name} has no rule, so clients can set it only where ${child.name} is nested without @ValidateNested`,
        'Give it @Allow() if they may, or add @ValidateNested() where the class is nested.',
      );
  }
}
