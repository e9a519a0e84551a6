import { defineSchema, Field, HasMany, ListOf } from 'class-morph';
import { parseXml } from 'class-morph/xml';
import { issuesOf } from '../support/issues';

const Address = defineSchema({ city: Field('string') });
const Person = defineSchema({ ids: ListOf('string'), homes: HasMany(() => Address) });

describe('a list that is found by its name', () => {
  it.each([
    ['<ids><id>1</id><id>2</id></ids>', 'ids/id'],
    ['<ids>\n <id>1</id>\n <id>2</id>\n</ids>', 'ids/id'],
    ['<homes count="2"><home><city>A</city></home><home><city>B</city></home></homes>', 'homes/home'],
    ['<homes><count>1</count><home city="A"/></homes>', 'homes/home'],
  ])('names the path to the items of %s', (xml, path) => {
    expect(issuesOf(() => parseXml(Person, `<r>${xml}</r>`))).toMatchObject([
      { code: 'ambiguous', message: expect.stringContaining(`"${path}"`), params: { option: 'xpath' } },
    ]);
  });

  it('takes mixed content, and an instance with or without values, for an item', () => {
    const xml = '<r><ids><b>1</b> and <b>2</b></ids><homes><city>A</city><near city="B"/></homes></r>';
    expect(parseXml(Person, xml)).toEqual({ ids: ['1 and 2'], homes: [{ city: 'A' }] });
    expect(parseXml(Person, '<r><homes><zip>1</zip></homes></r>').homes).toEqual([{}]);
  });

  it('is all the text of each match once it has an xpath', () => {
    const Stated = defineSchema({ ids: ListOf('string', { xpath: 'ids' }) });
    expect(parseXml(Stated, '<r><ids><id>1</id><id>2</id></ids></r>').ids).toEqual(['12']);
  });
});
