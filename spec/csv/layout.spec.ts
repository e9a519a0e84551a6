import { defineSchema, Field } from 'class-morph';
import { parseCsv } from 'class-morph/csv';
import { issuesOf } from '../support/issues';
import { faultsOf, PEOPLE, Person } from './support';

const CLEAN = 'name,age,role\nZoë,31,admin\nBo,4,guest\n';

describe('a file as people save it', () => {
  it.each([
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['mixed line ends', 'name,age,role\r\nZoë,31,"admin"\rBo,4,guest\n'],
    ['no last line end', CLEAN.trimEnd()],
    ['a mark in text', `\ufeff"name"${CLEAN.slice(4)}`],
    ['semicolons', CLEAN.replaceAll(',', ';')],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['pipes', CLEAN.replaceAll(',', '|')],
    ['a sep line', `sep=:\r\n${CLEAN.replaceAll(',', ':')}`],
    ['quotes everywhere', CLEAN.replace(/[^,\n]+/g, '"$&"').replaceAll(',', ';')],
    ['padded quotes', CLEAN.replace(/[^,\n]+/g, ' "$&" ')],
    ['a title', `Staff, by name; 2024\n\n${CLEAN}`],
    ['a title with an open quote', `"Staff\n${CLEAN}`],
    ['metadata that names a column', `Name,Staff export\nRows,2\n,,\n${CLEAN}`],
    ['other headers', CLEAN.replace('name,age,role', ' NA ME ,A_ge,ro-le')],
    ['another order and an extra column', 'role,note,age,name\nadmin,x,31,Zoë\nguest,y,4,Bo'],
    ['an unnamed first column', ',name,age,role\n0,Zoë,31,admin\n1,Bo,4,guest'],
    ['a line break in a header', CLEAN.replace('name', '"na\r\nme"')],
    ['blank rows', `\n${CLEAN.replace('Bo', '\n  \n,,\n"","",""\nBo')},,\n\n`],
    ['trailing delimiters', CLEAN.replaceAll('\n', ',,\n').replace('role,,', 'role')],
    ['members in another case', CLEAN.replace('admin', 'ADMIN')],
  ])('is read with %s', (_, text) => {
    expect(parseCsv(Person, text)).toEqual(PEOPLE);
  });

  it('keeps line breaks, delimiters and quotes inside cells', () => {
    const names = parseCsv(Person, 'name,age\r\n"a\r\nb\nc\rd",1\n"x,""y""",2\n5" nail,3').map(
      ({ name }) => name,
    );
    expect(names).toEqual(['a\r\nb\nc\rd', 'x,"y"', '5" nail']);
  });

  it('takes a delimiter of several characters, or a space', () => {
    expect(parseCsv(Person, 'name||age\n"a||b"||1', { delimiter: '||' })).toEqual([{ name: 'a||b', age: 1 }]);
    expect(parseCsv(Person, 'name role age\n"a b"  1', { delimiter: ' ' })).toEqual([
      { name: 'a b', age: 1 },
    ]);
  });

  it('has no rows if it is only a header', () => {
    expect(parseCsv(Person, 'name,age')).toEqual([]);
  });
});

describe('rows', () => {
  it('has empty cells where a row is short, and absent ones where a column is missing', () => {
    const Row = defineSchema({
      a: Field('string'),
      b: Field('string', { nullable: true }),
      c: Field('string', { nullable: true }),
    });
    expect(parseCsv(Row, 'a,b\nx', { blankAsEmpty: false })).toEqual([{ a: 'x', b: null }]);
  });

  it('refuses more cells than the header names', () => {
    expect(faultsOf(() => parseCsv(Person, 'name,age,\nA,1,\nB,1,5'))).toEqual(['3 1: malformed']);
  });

  it.each([
    ['at the end', 'name,age\nA,1\n"B,2\nC,3\n', '3 : malformed'],
    ['before another quoted cell', 'name,age\n"A,1\n"B",2\n', '2 : malformed'],
    ['on a later line of its row', 'name,age\n"A\nB","1\n\n', '3 : malformed'],
    ['in the header', 'name,"age\nA,1\n', '1 : malformed'],
  ])('reports an unclosed quote %s at the line where it opened', (_, text, fault) => {
    expect(faultsOf(() => parseCsv(Person, text, { onInvalidRow() {} }))).toEqual([fault]);
  });

  it('keeps the issues found before the file breaks off', () => {
    expect(faultsOf(() => parseCsv(Person, 'name,age\nA,x\n"B'))).toEqual([
      '2 0.age: invalid_type',
      '3 : malformed',
    ]);
  });
});

describe('headers', () => {
  it('gives one issue for a missing column, with the headers found', () => {
    expect(issuesOf(() => parseCsv(Person, 'Staff\nname;years\nA;1\nB;2'))).toEqual([
      {
        path: ['age'],
        code: 'missing_column',
        line: 2,
        message: 'is a missing column. The headers found are: name, years',
        params: { column: 'age', found: ['name', 'years'] },
      },
    ]);
  });

  it.each([
    ['Staff\nx;y\n1;2', ['x', 'y']],
    ['', []],
  ])('gives one issue if no column matches in %j', (text, found) => {
    const Row = defineSchema({ a: Field('string'), b: Field('string') });
    expect(issuesOf(() => parseCsv(Row, text))).toMatchObject([
      { code: 'missing_column', path: [], params: { found } },
    ]);
  });

  it('prefers an exact match, and refuses to choose otherwise', () => {
    expect(parseCsv(Person, 'Name,name,age\nA,B,1')).toEqual([{ name: 'B', age: 1 }]);
    expect(faultsOf(() => parseCsv(Person, 'Name,NAME,age\nA,B,1'))).toEqual(['1 name: ambiguous']);
    expect(faultsOf(() => parseCsv(Person, 'name,name,age\nA,B,1'))).toEqual(['1 name: ambiguous']);
  });

  it('tells apart fields whose names differ only in case', () => {
    const Row = defineSchema({ ph: Field('string'), pH: Field('string') });
    expect(parseCsv(Row, 'pH\nx')).toEqual([{ pH: 'x' }]);
    expect(parseCsv(Row, 'PH,pH\nx,y')).toEqual([{ ph: 'x', pH: 'y' }]);
    expect(faultsOf(() => parseCsv(Row, 'PH\nx'))).toEqual(['1 ph: ambiguous', '1 pH: ambiguous']);
  });

  it('leaves prototypes alone', () => {
    expect(parseCsv(Person, '__proto__,constructor,name,age\nx,y,A,1')).toEqual([{ name: 'A', age: 1 }]);
    expect(Object.keys(Object.prototype)).toEqual([]);
  });
});

describe('a file without a header', () => {
  const read = (text: string) => parseCsv(Person, text, { headers: false });

  it('is read in declaration order, and its delimiter detected', () => {
    expect(read('Zoë,31,admin\nBo,4,guest')).toEqual(PEOPLE);
    expect(read('Doe, J.;31;admin')).toEqual([{ name: 'Doe, J.', age: 31, role: 'admin' }]);
    expect(read('')).toEqual([]);
    expect(faultsOf(() => read('A,x\nB,1,admin,more'))).toEqual(['1 0.age: invalid_type', '2 1: malformed']);
  });

  it('names the option if two delimiters fit', () => {
    expect(issuesOf(() => read('Doe, J.;31'))).toMatchObject([
      { code: 'ambiguous', params: { option: 'delimiter' } },
    ]);
  });
});

describe('a file of one column', () => {
  const Price = defineSchema({ price: Field('number') });

  it('is not cut at a stated decimal comma', () => {
    expect(parseCsv(Price, 'price\n3,3\n', { decimal: ',' })).toEqual([{ price: 3.3 }]);
    expect(parseCsv(Price, '3,3\n', { decimal: ',', headers: false })).toEqual([{ price: 3.3 }]);
  });

  it('names the option when a row has a second cell', () => {
    expect(issuesOf(() => parseCsv(Price, 'price\n3,3\n'))).toMatchObject([
      { code: 'malformed', message: expect.stringContaining('"delimiter"'), params: { option: 'delimiter' } },
    ]);
  });
});

describe('the edges of a table', () => {
  it('drops a Ctrl-Z that ends the file', () => {
    expect(parseCsv(Person, `${CLEAN}\x1a`)).toEqual(PEOPLE);
    expect(parseCsv(Person, `${CLEAN.trimEnd()}\x1a`)).toEqual(PEOPLE);
  });

  it('says that a note in the margin has no header', () => {
    const [{ message }] = issuesOf(() => parseCsv(Person, 'name;age;;\r\nA;1;;check this'));
    expect(message).toMatch(/beyond column 2, the last that has a name/);
  });
});
