/** How a list of children becomes another. */
export interface MemberChanges {
  readonly removed: readonly unknown[];
  readonly added: readonly unknown[];
  /** Removing those and then appending these gives the new order too. */
  readonly keepsOrder: boolean;
}

export function memberChanges(before: readonly unknown[], after: readonly unknown[]): MemberChanges {
  const [old, next] = [new Set(before), new Set(after)];
  const staying = before.filter((child) => next.has(child));
  return {
    removed: before.filter((child) => !next.has(child)),
    added: after.filter((child) => !old.has(child)),
    keepsOrder: staying.every((child, index) => child === after[index]),
  };
}
