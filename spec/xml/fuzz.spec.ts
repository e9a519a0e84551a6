import { DOMParser } from '@xmldom/xmldom';
import { Field, HasMany, ListOf, mapOf, MorphError } from 'class-morph';
import { parseXml } from 'class-morph/xml';
import fc from 'fast-check';
import { textOf } from './reading';

class Part {
  @Field('string', { xpath: '.' }) text?: string;
  @Field('integer') k?: number;
  @ListOf('string', { xpath: './/text()' }) texts!: string[];
  @Field(mapOf('string'), { xpath: 'b' }) values?: Map<string, string>;
  @HasMany(() => Part, { xpath: 'a' }) parts!: Part[];
}

const GOOD = `<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE r [<!ENTITY e "<a k='2'>é</a>"><!ATTLIST a k CDATA "3">]>
<r xmlns:p="urn:p" k="1"><!-- c --><?p it's?><a>x&amp;&#65;<![CDATA[<]]></a>&e;<b><p:c>1</p:c></b><a/></r>`;

const token = fc.constantFrom(
  ...`< > / " ' & ; = ! ? - [ ] % # : a <a> </a> <a/> <b> </b> &e; &amp; &#0; <!-- --> <![CDATA[ ]]> <? ?> <__proto__/> é`.split(
    ' ',
  ),
  ' ',
  '\n',
  '\r',
  '\0',
  '\uFEFF',
  '\u00A0',
  '\uD800',
  ' k="4"',
  ' xmlns="urn:p"',
  ' xsi:nil="true"',
  '',
);

/** How the reading of some input ended. Any other error fails the test. */
function endingOf(input: string | Uint8Array): string {
  try {
    return parseXml(Part, input).constructor.name;
  } catch (error) {
    if (!(error instanceof MorphError)) throw error;
    const [{ code, line, column }] = error.issues;
    if (code === 'malformed') expect(Math.min(line ?? 0, column ?? 0)).toBeGreaterThan(0);
    return code;
  }
}

function endingsOf(inputs: fc.Arbitrary<string | Uint8Array>, seed: number): string[] {
  const endings = new Set<string>();
  fc.assert(
    fc.property(inputs, (input) => void endings.add(endingOf(input))),
    { seed, numRuns: 2000 },
  );
  return [...endings];
}

describe('generated documents', () => {
  it('end in a value or issues after random edits', () => {
    const edit = fc.tuple(fc.nat(GOOD.length), fc.nat(3), token);
    const edited = fc
      .array(edit, { minLength: 1, maxLength: 3 })
      .map((edits) =>
        edits.reduce((text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut), GOOD),
      );
    expect(endingsOf(edited, 1)).toEqual(expect.arrayContaining(['Part', 'malformed']));
  });

  it('end in a value or issues after random bytes are changed', () => {
    const damaged = fc.array(fc.tuple(fc.nat(GOOD.length), fc.nat(255)), { maxLength: 3 }).map((changes) => {
      const bytes = new TextEncoder().encode(GOOD);
      for (const [at, byte] of changes) bytes[at] = byte;
      return bytes;
    });
    expect(endingsOf(fc.oneof(damaged, fc.uint8Array()), 2)).toEqual(
      expect.arrayContaining(['Part', 'malformed']),
    );
  });

  it('have, when they are accepted, the text that an independent parser finds', () => {
    const piece = fc.oneof(
      { weight: 1, arbitrary: token },
      {
        weight: 6,
        arbitrary: fc.constantFrom(
          'x',
          ' ',
          '\r\n',
          '>',
          ']',
          "'",
          'y'.repeat(130),
          '&lt;',
          '&#xE9;',
          '<![CDATA[&lt;<]]>',
          '<!--"-->',
          `<?p '?>`,
          '<a k="/>"/>',
          '<a\n>z</a\t>',
        ),
      },
    );
    let accepted = 0;
    fc.assert(
      fc.property(fc.array(fc.array(piece, { maxLength: 5 }), { minLength: 3, maxLength: 3 }), (parts) => {
        const [before, inside, after] = parts.map((pieces) => pieces.join(''));
        const xml = `<r>${before}<b>${inside}</b>${after}</r>`;
        if (endingOf(xml) === 'malformed') return;
        accepted++;
        const { documentElement } = new DOMParser().parseFromString(xml, 'text/xml');
        expect(textOf(xml) ?? '').toBe(documentElement?.textContent?.trim());
      }),
      { seed: 3, numRuns: 2000 },
    );
    expect(accepted).toBeGreaterThan(500);
  });
});
