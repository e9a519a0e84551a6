import { printedInSmallHeap } from '../support/small-heap';

const PROGRAM = `
  import { Field, Morph } from './lib';
  import { jsonPatch } from './lib/patch';
  class Holder {}
  Field('json')(Holder.prototype, 'doc');
  const doubling = Array.from({ length: 1000 }, () => ({ op: 'copy', from: '/doc', path: '/doc/-' }));
  const seeds = [[], ['x'.repeat(100000)], [{ ['k'.repeat(100000)]: 1 }]];
  const issues = seeds.flatMap((doc) => jsonPatch(Morph.cast(Holder, { doc }), doubling).issues);
  console.log(issues.map(({ code }) => code).join());
`;

it('ends copies that double the document in an issue, under a heap of 512 MB', () => {
  expect(printedInSmallHeap(PROGRAM)).toBe('too_large,too_large,too_large');
});
