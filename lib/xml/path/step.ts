import type { WrittenName } from '../document/names';

/** `[2]`; `[@rel='self']` and `[name='x']`; or without a value `[@rel]` and `[name]`. */
export type Predicate =
  | { readonly kind: 'position'; readonly position: number }
  | { readonly kind: 'attribute' | 'child'; readonly name: WrittenName; readonly value: string | undefined };

/** `member` is a child element or an attribute, which is what a field's plain name stands for. */
export type Axis = 'root' | 'self' | 'parent' | 'child' | 'attribute' | 'member' | 'text' | 'name';

/** One step of a path, linked to the rest of it. */
export interface Step {
  readonly axis: Axis;
  /** It follows `//`, and so is taken from the element and from all below it. */
  readonly deep: boolean;
  /** Missing for `*`. The prefix of `*:name` is `*`. */
  readonly name: WrittenName | undefined;
  readonly predicates: readonly Predicate[];
  readonly next: Step | undefined;
}

export interface Path {
  /** As an issue reports it. */
  readonly text: string;
  /** The first step of each path between the bars of `a | b`. */
  readonly branches: readonly Step[];
  /** It is inside `boolean()`, and so finds "true" or "false". */
  readonly isTest: boolean;
}

export function endsAtText(axis: Axis): boolean {
  return axis === 'attribute' || axis === 'member' || axis === 'text' || axis === 'name';
}

export function stepsOf(first: Step | undefined): Step[] {
  return first ? [first, ...stepsOf(first.next)] : [];
}

export function linked(steps: readonly Omit<Step, 'next'>[]): Step | undefined {
  return steps.reduceRight<Step | undefined>(
    (next, { axis, deep, name, predicates }) => ({ axis, deep, name, predicates, next }),
    undefined,
  );
}

export function findsElements({ branches, isTest }: Path): boolean {
  return !isTest && branches.flatMap(stepsOf).every(({ axis }) => !endsAtText(axis));
}
