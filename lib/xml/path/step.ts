import type { WrittenName } from '../document/names';

/** `[2]`, or `[@rel='self']` and `[name='x']`. */
export type Predicate =
  | { readonly kind: 'position'; readonly position: number }
  | { readonly kind: 'attribute' | 'child'; readonly name: WrittenName; readonly value: string };

/** `member` is a child element or an attribute, which is what a field's plain name stands for. */
export type Axis = 'root' | 'self' | 'parent' | 'child' | 'attribute' | 'member' | 'text';

/** One step of a path, linked to the rest of it. */
export interface Step {
  readonly axis: Axis;
  /** It follows `//`, and so is taken from the element and from all below it. */
  readonly deep: boolean;
  /** Missing for `*`. */
  readonly name: WrittenName | undefined;
  readonly predicates: readonly Predicate[];
  readonly next: Step | undefined;
}

export function endsAtText(axis: Axis): boolean {
  return axis === 'attribute' || axis === 'member' || axis === 'text';
}

export function findsElements({ axis, next }: Step): boolean {
  return next ? findsElements(next) : !endsAtText(axis);
}
