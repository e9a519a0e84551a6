import { printedInSmallHeap } from '../support/small-heap';

const PROGRAM = `
  import { anyOf, Enforce, Field, HasMany, ListOf, Morph, oneOf } from './lib';
  class Line {}
  Field('integer')(Line.prototype, 'count');
  class Order {}
  HasMany(() => Line)(Order.prototype, 'lines');
  ListOf('string')(Order.prototype, 'tags');
  Field('json')(Order.prototype, 'extra');
  const read = (query) => Morph.tryCast(Order, new URLSearchParams(query));
  const many = (key) => Array.from({ length: 50000 }, (_, index) => key(index) + '=1').join('&');

  class Sum {}
  class Product {}
  const Expression = anyOf(() => Sum, () => Product);
  for (const [{ prototype }, sign] of [[Sum, '+'], [Product, '*']]) {
    Field(Expression)(prototype, 'inner');
    Field(oneOf([sign]))(prototype, 'sign');
    Enforce()(prototype, 'sign');
  }
  const nest = (length, last) => Array.from({ length }).reduce((inner) => ({ inner, sign: '*' }), last);

  console.log(JSON.stringify([
    read('lines[4294967294][count]=1&lines[99999999999999999999][count]=2').value.lines.length,
    read('extra[4294967294]=a').value.extra,
    read(many((index) => 'lines[' + index * 1e6 + '][count]')).value.lines.length,
    read(many(() => 'tags[]')).value.tags.length,
    read('extra' + '[a]'.repeat(50000) + '=1').issues[0].code,
    Morph.tryCast(Product, nest(100, { sign: '?' })).issues[0].code,
    Morph.tryCast(Product, nest(50000, { sign: '*' })).issues[0].code,
  ]));
`;

it('ends huge forms and recursive unions in a value or an issue, under a heap of 512 MB', () => {
  expect(JSON.parse(printedInSmallHeap(PROGRAM))).toEqual([
    2,
    { 4294967294: 'a' },
    50000,
    50000,
    'too_deep',
    'invalid_type',
    'too_deep',
  ]);
});
