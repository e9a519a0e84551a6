import { Field, listOf, Morph, setOf } from 'class-morph';
import { parseCsv, stringifyCsv } from 'class-morph/csv';
import { parseXml } from 'class-morph/xml';
import fc from 'fast-check';
import { castOne, dumpOne, holder } from '../support/fields';
import { brief, issuesOf, mistakeOf } from '../support/issues';

const HI = Uint8Array.of(104, 105);

describe('bytes', () => {
  const Holder = holder(Field('bytes'));

  it("reads both alphabets and writes base64 as Node's Buffer does", () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 20_000, size: 'max' }), (bytes) => {
        const buffer = Buffer.from(bytes);
        for (const value of [buffer.toString('base64'), buffer.toString('base64url')])
          expect(buffer.equals(Morph.cast(Holder, { value }).value)).toBe(true);
        expect(dumpOne('bytes', bytes)).toBe(buffer.toString('base64'));
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it.each([['aGk'], [' aGk= '], ['aG\r\n  k=\n'], [Buffer.from('hi')], [HI.buffer]])('accepts %p', (raw) => {
    expect(castOne('bytes', raw)).toEqual(HI);
  });

  it.each([
    ['a'],
    ['aG='],
    ['aGk=='],
    ['aG k'],
    [' aGk'],
    ['aG=k'],
    ['===='],
    ['é'],
    [5],
    [[1]],
    [new Uint16Array(1)],
  ])('refuses %p', (raw) => {
    expect(castOne('bytes', raw)).toBe('!invalid_type');
  });

  it('reads back no bytes at all', () => {
    expect(castOne('bytes', dumpOne('bytes', new Uint8Array(0)))).toEqual(new Uint8Array(0));
  });

  it('shares no memory with its input, in cast and create', () => {
    for (const { value } of [Morph.cast(Holder, { value: HI }), Morph.create(Holder, { value: HI })]) {
      expect(value).toEqual(HI);
      expect(value.buffer).not.toBe(HI.buffer);
    }
  });

  it('is equal by content', () => {
    const instance = Morph.cast(Holder, { value: HI });
    const held = instance.value;
    expect(Morph.update(instance, { value: 'aGk' }).value).toBe(held);
    expect(Morph.merge(instance, { value: 'aGo=' }).value).toEqual(Uint8Array.of(104, 106));
    expect(castOne(setOf('bytes'), ['aGk=', 'aGk', 'aGo']).size).toBe(2);
    expect(castOne('bytes', 'aGk=', { noneOf: [HI] })).toBe('!excluded');
  });

  it('is not valid as text in a property', () => {
    const issues = (value: unknown) => brief(Morph.validate(Object.assign(new Holder(), { value })));
    expect([issues(Buffer.from('hi')), issues('aGk=')]).toEqual([[], ['value: invalid_type']]);
  });

  it('counts decoded bytes for maxBytes', () => {
    expect([2, 1].map((maxBytes) => castOne('bytes', 'aGk=', { maxBytes }))).toEqual([HI, '!too_big']);
  });

  it('goes through CSV and comes from XML', () => {
    const rows = Morph.cast([Holder], [{ value: HI }, { value: '+/8=' }]);
    expect(parseCsv(Holder, stringifyCsv(Holder, rows))).toEqual(rows);
    expect(parseXml(Holder, '<a><value>\n  aG\n  k=\n</value></a>').value).toEqual(HI);
  });
});

describe('file', () => {
  const photo = new File(['1234'], 'a.png', { type: 'image/png' });
  const Holder = holder(Field('file'));

  it('keeps the very File or Blob in every verb that does not write it', () => {
    for (const value of [photo, new Blob([]), new File([], 'empty.txt')]) {
      const instance = Morph.cast(Holder, { value });
      const results = [
        instance,
        Morph.create(Holder, { value }),
        Morph.cast(Holder, instance),
        Morph.merge(new Holder(), { value }),
        Morph.update(new Holder(), { value }),
        Morph.filter(Holder, { value }),
        Morph.toPlain(instance),
      ];
      for (const result of results) expect(result.value).toBe(value);
      expect(Morph.validate(instance)).toEqual([]);
    }
  });

  it.each([['a.png'], [{ name: 'a.png', size: 4, type: 'image/png' }], [HI], [5]])('refuses %p', (raw) => {
    expect(castOne('file', raw)).toBe('!invalid_type');
  });

  it('takes an input with nothing chosen for empty', () => {
    const nothing = new File([], '', { type: 'application/octet-stream' });
    expect(castOne('file', nothing, { mimeTypes: ['image/*'] })).toBeUndefined();
    expect(castOne('file', nothing, { nullable: true })).toBeNull();
  });

  it('equals only itself', () => {
    const instance = Morph.cast(Holder, { value: photo });
    const twin = new File(['4321'], photo.name, photo);
    expect(Morph.changeset(instance, { value: photo }).diff()).toEqual([]);
    expect(Morph.changeset(instance, { value: twin }).diff()[0].to).toBe(twin);
  });

  it('is judged by maxBytes and mimeTypes, alone and in a list', () => {
    expect(castOne('file', photo, { maxBytes: 4, mimeTypes: ['text/csv', 'IMAGE/*'] })).toBe(photo);
    expect(castOne(listOf('file'), photo, { maxBytes: 3, mimeTypes: ['image/pn'] })).toBe('!too_big,pattern');
    const fits = (type: string, range: string) =>
      castOne('file', new Blob([], { type }), { mimeTypes: [range] }) !== '!pattern';
    expect([
      fits('text/csv; charset=utf-8', 'text/csv'),
      fits('', 'application/octet-stream'),
      fits('', '*/*'),
      fits('imagery/png', 'image/*'),
    ]).toEqual([true, true, true, false]);
  });

  it.each([
    ['string', { maxBytes: 1 }, 'files and bytes'],
    ['bytes', { mimeTypes: ['image/*'] }, 'It is for files'],
    ['file', { mimeTypes: ['.png'] }, 'must list media types'],
    ['file', { mimeTypes: [] }, 'mimeTypes'],
  ])('a %s field with %j is a mistake', (type, options, reason) => {
    expect(mistakeOf(() => castOne(type, undefined, options))).toContain(reason);
  });

  it('is never written as {}', () => {
    const instance = Morph.cast(Holder, { value: photo });
    expect(mistakeOf(() => Morph.dump(instance))).toContain('writeOnly');
    expect(mistakeOf(() => stringifyCsv(Holder, [instance]))).toContain('a file cannot be written');
    expect(dumpOne('file', photo, { writeOnly: true })).toBeUndefined();
    expect(dumpOne('file', photo, { serialize: (file: File) => file.name })).toBe('a.png');
  });

  it('cannot come from CSV or XML', () => {
    for (const read of [
      () => parseCsv(Holder, 'value\na.png'),
      () => parseXml(Holder, '<a><value>a.png</value></a>'),
    ])
      expect(issuesOf(read)[0].message).toBe('must be an uploaded file, not text');
  });

  it('is binary in JSON Schema', () => {
    expect(Morph.jsonSchema(Holder, { target: 'openapi-3.0' })).toMatchObject({
      properties: { value: { type: 'string', format: 'binary' } },
    });
  });
});
