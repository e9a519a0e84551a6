import { defineSchema, Field, ListOf } from 'class-morph';
import { parseCsv, streamCsv } from 'class-morph/csv';
import { issuesOf } from '../support/issues';
import { collect, faultsOf, Person, placed, rejection } from './support';

function* endless(start: string, repeated: string) {
  for (yield start; ;) yield repeated;
}

describe('limits', () => {
  it.each([
    ['a quoted cell', 'name,age\nA,1\n"', 'x'.repeat(50_000), '3 : too_large'],
    ['a quoted cell of many lines', 'name,age\nA,1\n"', 'some words\n'.repeat(5000), '3 : too_large'],
    ['a first line', '', ','.repeat(50_000), '1 : too_large'],
    ['a file without the header', '', 'x,y\n', '1 : missing_column'],
  ])('stops at %s that never ends', async (_, start, repeated, fault) => {
    expect(placed(await rejection(collect(streamCsv(Person, endless(start, repeated)))))).toEqual([fault]);
  });

  it('measures maxRowBytes in UTF-8, for each row', () => {
    expect(parseCsv(Person, `name,age\n${'éééé,1\n'.repeat(3)}`, { maxRowBytes: 10 })).toHaveLength(3);
    expect(issuesOf(() => parseCsv(Person, 'name,age\néééé,12\n', { maxRowBytes: 10 }))).toMatchObject([
      { code: 'too_large', line: 2, params: { maxRowBytes: 10 } },
    ]);
  });

  it('stops at maxIssues among a million bad rows', () => {
    const validate = jest.fn(() => false);
    const Row = defineSchema({ a: Field('string', { validate }) });
    const issues = issuesOf(() => parseCsv(Row, `a\n${'x\n'.repeat(1_000_000)}`));
    expect(issues).toHaveLength(101);
    expect(issues[100]).toMatchObject({ code: 'too_many_issues', path: [], params: { maxIssues: 100 } });
    expect(validate).toHaveBeenCalledTimes(101);
  });

  it('counts the issues of one row toward maxIssues, but not the rows given to onInvalidRow', () => {
    const Row = defineSchema({ a: ListOf('integer', { separator: '|' }) });
    expect(faultsOf(() => parseCsv(Row, 'a\nx\nx|x|x|x', { maxIssues: 2 }))).toEqual([
      '2 0.a.0: invalid_type',
      '3 1.a.0: invalid_type',
      '3 : too_many_issues',
    ]);
    const onInvalidRow = jest.fn();
    parseCsv(Row, `a\n${'x\n'.repeat(500)}`, { onInvalidRow });
    expect(onInvalidRow).toHaveBeenCalledTimes(500);
  });

  it.each([
    ['bigint', 'too_large'],
    ['decimal', 'too_large'],
    ['integer', 'invalid_type'],
    ['number', 'invalid_type'],
    ['datetime', 'invalid_type'],
  ])('refuses ten million digits for %s', (type, code) => {
    const Row = defineSchema({ a: Field(type as any) });
    expect(faultsOf(() => parseCsv(Row, `a\n${'9'.repeat(10_000_000)}`, { maxRowBytes: Infinity }))).toEqual([
      `2 0.a: ${code}`,
    ]);
  });

  it('stops at JSON that is 100,000 levels deep', () => {
    const cell = '['.repeat(100_000) + ']'.repeat(100_000);
    expect(faultsOf(() => parseCsv(defineSchema({ a: Field('json') }), `a\n${cell}\n${cell}`))).toEqual([
      '2 0.a: too_deep',
    ]);
  });

  it('lists only so many of the headers found', () => {
    const [{ params, message }] = issuesOf(() => parseCsv(Person, `${'x'.repeat(500)},`.repeat(5000)));
    expect(params.found).toHaveLength(100);
    expect(message.length).toBeLessThan(11_000);
  });
});
