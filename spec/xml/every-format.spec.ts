import { Enforce, Field, HasOne, ListOf, Morph, Schema } from 'class-morph';
import { parseCsv } from 'class-morph/csv';
import { parseXml } from 'class-morph/xml';

class Place {
  @Field('string') city!: string;
}

@Schema({ naming: 'snake_case' })
class Member {
  @Enforce() @Field('integer', { label: 'Number', xpath: '@no' }) memberId!: number;
  @Field('date') joinedOn!: string;
  @ListOf('string', { separator: '|', xpath: 'roles/role' }) roles!: string[];
  @HasOne(() => Place) home!: Place;
}

it('lets one class serve objects, XML and CSV', () => {
  const expected = Morph.cast(Member, {
    member_id: 7,
    joined_on: '2024-03-01',
    roles: ['a', 'b'],
    home: { city: 'Leeds' },
  });
  const xml =
    '<m no="7"><joined_on>2024-03-01</joined_on><roles><role>a</role><role>b</role></roles><home city="Leeds"/></m>';
  expect(parseXml(Member, xml)).toStrictEqual(expected);
  expect(parseCsv(Member, 'Number,joined_on,roles,home_city\n7,2024-03-01,a|b,Leeds\n')).toStrictEqual([
    expected,
  ]);
});
