// Under Nest, an interceptor is given a stand-in without the hidden values. If it dumps that with groups of its own,
// it means the instance itself.

let originalOf: ((object: object) => object) | undefined;

export function findOriginalsWith(find: (object: object) => object): void {
  originalOf = find;
}

export function orOriginal(value: unknown): unknown {
  return originalOf && typeof value === 'object' && value !== null ? originalOf(value) : value;
}
