import { Obstacle } from './errors';
import { sendsOnlyExposed } from './fields/access';
import type { Application } from './source/application';
import { type Classes, classesIn, SourceClass } from './source/classes';
import type { Project } from './source/project';
import { callsNamed, propertiesOf } from './source/properties';
import { reachedFrom, shapesOutput, type Usage } from './usage';

/** Decides which classes move. A class that is left takes along all that could not work beside it. */
export class Selection {
  /** The classes that use the old libraries, and those that must move with them. */
  readonly candidates: ReadonlySet<SourceClass>;
  /** Why each is left. */
  readonly left = new Map<SourceClass, Obstacle>();
  /** Those that are left only because another is. */
  readonly causes = new Map<SourceClass, SourceClass>();
  private readonly ties = new Map<SourceClass, Set<SourceClass>>();
  /** The derived classes that are left for the program's own calls, and need nothing of their sources but decorators. */
  private readonly detached = new Set<SourceClass>();

  constructor(
    private readonly project: Project,
    private readonly classes: Classes,
    private readonly application: Application,
    private readonly usage: Usage,
  ) {
    for (const owner of classes.all) this.tie(owner);
    const decorated = classes.all.filter((owner) => owner.isDecorated && !this.isMorph(owner));
    const pulled = (owner: SourceClass): SourceClass[] => {
      const hidden = sendsOnlyExposed(owner, application) ? usage.childrenOf(owner) : [];
      return [...(this.ties.get(owner) ?? []), ...hidden].filter((other) => !this.isMorph(other));
    };
    this.candidates = reachedFrom(decorated, pulled);
    for (const owner of this.candidates) {
      const obstacle = this.ownObstacleOf(owner);
      if (obstacle) this.left.set(owner, obstacle);
    }
    this.spread();
  }

  get moving(): SourceClass[] {
    return [...this.candidates].filter((owner) => !this.left.has(owner));
  }

  isMoved(owner: SourceClass): boolean {
    return this.isMorph(owner) || (this.candidates.has(owner) && !this.left.has(owner));
  }

  leave(obstacles: ReadonlyMap<SourceClass, Obstacle>): void {
    for (const [owner, obstacle] of obstacles) this.left.set(owner, obstacle);
    this.spread();
  }

  /** The classes whose class-transformer decorators are still read, by the program's own calls or for a class that is left. */
  get keepingDecorators(): ReadonlySet<SourceClass> {
    const { readDirectly, writtenDirectly } = this.application;
    const parts = (owner: SourceClass): SourceClass[] => [
      ...classesIn(owner.base),
      ...this.usage.childrenOf(owner),
    ];
    const written = reachedFrom(writtenDirectly, (owner) => [...parts(owner), ...this.usage.heldBy(owner)]);
    const held = this.classes.all.flatMap(({ heldByBase }) => heldByBase);
    return reachedFrom([...readDirectly, ...written, ...held, ...this.left.keys()], parts);
  }

  private isMorph(owner: SourceClass): boolean {
    const { base, members } = owner;
    return (
      owner.isMorph ||
      (members.length === 0 && base instanceof SourceClass && base !== owner && this.isMorph(base))
    );
  }

  private tie(owner: SourceClass): void {
    const parents = classesIn(owner.base).filter(
      (parent) => propertiesOf(parent).length > 0 || parent.obstacle,
    );
    const inputs = this.usage.childrenOf(owner, (property) => this.usage.accessOf(property, owner).isRead);
    for (const other of [...parents, ...owner.mixedIn, ...inputs]) {
      this.ties.set(owner, (this.ties.get(owner) ?? new Set()).add(other));
      this.ties.set(other, (this.ties.get(other) ?? new Set()).add(owner));
    }
  }

  /** Whether it is a mapped type of that class, and changes nothing about the fields that it gets. */
  private onlyDerives(owner: SourceClass, source: SourceClass): boolean {
    const { base, calls, members } = owner;
    const inherited = classesIn(base).flatMap(propertiesOf);
    const isMapped = base !== undefined && !(base instanceof SourceClass) && classesIn(base).includes(source);
    return (
      isMapped &&
      calls.length === 0 &&
      !members.some(({ name }) => inherited.some((each) => each.name === name))
    );
  }

  private ownObstacleOf(owner: SourceClass): Obstacle | undefined {
    const { node } = owner;
    const file = node.getSourceFile();
    const loose = this.application.looselyMapped.get(owner);
    const relatives = [
      ...classesIn(owner.base),
      ...this.classes.all.filter(({ base }) => classesIn(base).includes(owner)),
    ];
    const moved = relatives.find((other) => this.isMorph(other) && !this.onlyDerives(owner, other));
    if (!this.project.given.has(file))
      return new Obstacle(node, 'its file is not among the paths', 'Add it to them.');
    if (this.project.broken.has(file)) return new Obstacle(node, 'its file cannot be read', 'Mend the file.');
    if (owner.obstacle) return owner.obstacle;
    if (loose)
      return new Obstacle(
        loose,
        'a mapped type is made of it outside an "extends"',
        'Give that type a class of its own.',
      );
    if (moved)
      return new Obstacle(node, `${moved.name} is a Morph class already`, 'Declare its fields by hand.');
    return undefined;
  }

  /** Morph's mapped types carry no decorators over for class-transformer and class-validator to find. */
  private losesDecorators(owner: SourceClass, keeping: ReadonlySet<SourceClass>): boolean {
    const { base } = owner;
    if (!base || base instanceof SourceClass || base.stays) return false;
    const hides = propertiesOf(owner).some(
      ({ transformers }) => callsNamed(transformers, 'Exclude', 'Expose', 'Transform').length > 0,
    );
    return this.usage.readDirectly.has(owner) || (keeping.has(owner) && hides);
  }

  /** The class that is left, and beside which this one could not work. */
  private blockerOf(owner: SourceClass): SourceClass | undefined {
    const isBlocking = (other: SourceClass): boolean =>
      this.left.has(other) && !(this.detached.has(other) && classesIn(other.base).includes(owner));
    // Morph would send an instance of such a class with all that it holds.
    const held = reachedFrom(this.usage.heldBy(owner), (other) =>
      this.isMoved(other) ? [] : this.usage.heldBy(other),
    );
    // In a field of any type, Morph heeds a class's own decorators, but not the options of a serializer.
    const { needsExpose, hiddenPrefixes } = this.application;
    const mayHoldAny =
      (needsExpose === 'always' || hiddenPrefixes.length > 0) && this.usage.holdsAnything(owner);
    return (
      [...(this.ties.get(owner) ?? [])].find(isBlocking) ??
      [...held, ...(mayHoldAny ? this.left.keys() : [])].find(
        (other) => this.left.has(other) && shapesOutput(other),
      )
    );
  }

  private spread(): void {
    for (let size = -1; size !== this.left.size;) {
      size = this.left.size;
      const keeping = this.keepingDecorators;
      for (const owner of this.moving) {
        const blocker = this.blockerOf(owner);
        if (blocker) {
          this.left.set(owner, new Obstacle(owner.node, `it is tied to ${blocker.name}`, ''));
          this.causes.set(owner, this.causes.get(blocker) ?? blocker);
        } else if (this.losesDecorators(owner, keeping)) this.leaveForOwnCalls(owner);
      }
    }
  }

  private leaveForOwnCalls(owner: SourceClass): void {
    const reason =
      "class-transformer or class-validator is called on it, and needs Nest's mapped type to find its decorators";
    this.left.set(
      owner,
      new Obstacle(
        owner.node,
        reason,
        'Replace that call by Morph.cast or Morph.dump, and run the command again.',
      ),
    );
    if (!this.usage.requests.has(owner)) this.detached.add(owner);
  }
}
