import { defineSchema, Field } from 'class-morph';
import { parseCsv, streamCsv, stringifyCsv } from 'class-morph/csv';
import fc from 'fast-check';
import { issuesOf } from '../support/issues';
import { collect, faultsOf, Person } from './support';

const Contact = defineSchema({ name: Field('string'), email: Field('string'), phone: Field('string') });
const Named = defineSchema({ name: Field('string') });
const PREFERENCES = 'Name,Preferred,Second\nAnn,Post,Email\nBob,Email,Phone\nCy,Phone,Post\n';

describe('the header among rows that name columns', () => {
  it.each([
    ['a title that is a column name', 'Name\n\nCity,Name\nBonn,Ann'],
    ['such a title right above', 'Name\nCity;Name\nBonn;Ann'],
    ['a label and its value', 'Name,Q1 export\nName,Email\nAnn,'],
    ['a label that the table lacks', 'Email,a@b.co\n\nCity,Name,Phone\nBonn,Ann,'],
    ['column names in a cell of data', 'Name\tNote\nAnn\tsort by date, name, email\n'],
    ['a header inside a quoted cell', 'Name,Note\nAnn,"columns:\nname,email,phone\n"\n'],
    ['one name in a row of data', 'Name,Preferred\n\nAnn,Email\n'],
  ])('is found in spite of %s', async (_, text) => {
    expect(parseCsv(Contact, text)).toEqual([{ name: 'Ann' }]);
    expect(await collect(streamCsv(Contact, [...text]))).toEqual([{ name: 'Ann' }]);
  });

  it('is not the first line that names the only column of a class', () => {
    expect(parseCsv(Named, 'Name\n\nCity,Name\nBonn,Ann')).toEqual([{ name: 'Ann' }]);
  });

  it.each([
    [Contact, PREFERENCES, [1, 3]],
    [Contact, 'name\na\nx;email;phone\nz', [1, 3]],
    [Named, 'Name,Q1 export\nCreated,2024-01-01\n\nName,City\nAnn,Bonn', [1, 4]],
    [Named, 'Name,Q1 export\nName,City\nAnn,Bonn', [1, 2]],
  ])('is not guessed where two lines could be it (%#)', (Row, text, lines) => {
    expect(issuesOf(() => parseCsv<object>(Row, text))).toMatchObject([
      { code: 'ambiguous', message: expect.stringContaining('"skipLines"'), params: { lines } },
    ]);
  });

  it('is the first row with text after skipLines, 0 too', () => {
    const names = parseCsv(Contact, `,,\n${PREFERENCES}`, { skipLines: 0 }).map(({ name }) => name);
    expect(names).toEqual(['Ann', 'Bob', 'Cy']);
    expect(parseCsv(Contact, PREFERENCES, { skipLines: 2 })).toEqual([{ email: 'Phone', phone: 'Post' }]);
    expect(faultsOf(() => parseCsv(Person, 'Staff\nname,age\nA,1', { skipLines: 0 }))).toEqual([
      '1 : missing_column',
    ]);
  });

  it('is the written one, whatever the cells say', () => {
    const cell = fc
      .string({ unit: fc.constantFrom('name', 'email', 'phone', 'x', ...',;|\t\n"'), maxLength: 7 })
      .map((text) => text.trim() || undefined);
    const property = fc.property(
      fc.array(fc.record({ name: cell, email: cell, phone: cell }), { maxLength: 4 }),
      fc.subarray(['name', 'email', 'phone'] as const, { minLength: 1 }),
      fc.constantFrom('csv', 'ssv', 'tsv', 'psv'),
      (rows, only, format) => {
        const kept = rows.map((row) => Object.fromEntries(only.map((key) => [key, row[key]])));
        expect(parseCsv(Contact, stringifyCsv(Contact, rows, { only, format }))).toEqual(kept);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 1000 });
  });
});
