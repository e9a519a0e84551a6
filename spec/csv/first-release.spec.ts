import { defineSchema, Field } from 'class-morph';
import { parseCsv } from 'class-morph/csv';

const Texts = defineSchema({ a: Field('string'), b: Field('string') });

// Files as the first release wrote them, whose quoted cells come near to looking like several rows.
it.each([
  ['a\tb\n[#\t"é\r.=\ta"\n', { a: '[#', b: 'é\r.=\ta' }],
  ['a|b\n"|é\r\n"|\n', { a: '|é' }],
  ['a\tb\n1\t"x\ny"\n', { a: '1', b: 'x\ny' }],
])('reads %j with no option', (file, row) => expect(parseCsv(Texts, file)).toEqual([row]));

it('reads one that is just like several rows once the quote is stated', () => {
  expect(parseCsv(Texts, 'a\tb\n1\t"x\n2\ty"\n', { quote: '"' })).toEqual([{ a: '1', b: 'x\n2\ty' }]);
});
