import { Field, HasMany, HasOne, Morph, PartialType } from 'class-morph';
import { validatorFor } from '../output/json-schema/validators';
import { holder } from '../support/fields';
import { brief } from '../support/issues';
import { Line, orderData, Pet } from '../support/shop';

const NEW = { sku: 'NEW', quantity: 1 };
const listOfLines = (options: object = {}) =>
  holder(HasMany(() => Line, { removeWhen: '_delete', ...options }));
const withLines = (Lines = listOfLines()) => Morph.cast(Lines, { value: orderData().lines });
const skus = ({ value }: { value?: Line[] }) => value?.map(({ sku }) => sku);

describe('removeWhen', () => {
  it.each(['remove', 'keep', 'error'])(
    'removes a flagged child under onMissing: %s, and drops a new one',
    (onMissing) => {
      const value = [
        { id: 1, _delete: 'on', quantity: -1 },
        { _delete: 1 },
        { id: 2, _delete: '0' },
        { ...NEW, _delete: '' },
      ];
      const changeset = Morph.changeset(
        withLines(listOfLines({ onMissing })),
        { value },
        { unknownKeys: 'error' },
      );
      expect(changeset.diff().map(({ op, key }) => [op, key])).toEqual([
        ['remove', 1],
        ['add', undefined],
      ]);
      expect(skus(changeset.apply())).toEqual(['BBB', 'NEW']);
    },
  );

  it("keeps the input's indexes in issues, and counts what is left", () => {
    const value = [
      { id: 1, _delete: true },
      { id: 2, quantity: 0 },
      { id: 9, _delete: true },
      { ...NEW, _delete: 'maybe' },
      { id: 1 },
    ];
    expect(brief(Morph.tryUpdate(withLines(), { value }))).toEqual([
      'value.1.quantity: too_small',
      'value.2.id: unknown_child',
      'value.3._delete: invalid_type',
      'value.4.id: duplicate_key',
    ]);
    const pair = withLines(listOfLines({ minItems: 2, maxItems: 2, onMissing: 'keep' }));
    expect(brief(Morph.tryUpdate(pair, { value: [{ id: 1, _delete: true }] }))).toEqual(['value: too_small']);
    expect(skus(Morph.update(pair, { value: [{ id: 1, _delete: true }, NEW] }))).toEqual(['BBB', 'NEW']);
  });

  it('drops a flagged child from a cast, and needs no tag for a variant', () => {
    expect(skus(Morph.cast(listOfLines(), { value: [{ id: 7, _delete: true }, NEW] }))).toEqual(['NEW']);
    const Pets = holder(HasMany(() => Pet, { removeWhen: 'gone' }));
    const pets = Morph.cast(Pets, { value: [{ id: 1, kind: 'cat', name: 'Tom' }] });
    expect(
      Morph.update(pets, Morph.cast(PartialType(Pets), { value: [{ id: 1, gone: true }] })).value,
    ).toEqual([]);
  });

  it('passes through a patch, also to a class that does not name the flag', () => {
    const Lines = listOfLines({ maxItems: 2, onMissing: 'keep' });
    const patch = Morph.cast(PartialType(Lines), {
      value: [{ id: 1, _delete: 'yes', quantity: 0 }, { id: 2 }, NEW],
    });
    expect(JSON.stringify(patch.value[0])).toBe('{"id":1,"_delete":true}');
    for (const Target of [Lines, holder(HasMany(() => Line, { onMissing: 'keep' }))])
      expect(skus(Morph.update(withLines(Target), patch))).toEqual(['BBB', 'NEW']);
  });

  it('empties a @HasOne as far as its presence allows', () => {
    const remove = (options: object) => {
      const one = Morph.cast(holder(HasOne(() => Line, { removeWhen: '_delete', ...options })), {
        value: NEW,
      });
      const result = Morph.tryUpdate(one, { value: { _delete: true } });
      return result.ok ? one.value : brief(result);
    };
    expect([{}, { nullable: true }, { immutable: true }].map(remove)).toEqual([
      undefined,
      null,
      ['value: immutable'],
    ]);
  });

  it('shows in deepFilter, describe and JSON Schema', () => {
    const Lines = listOfLines();
    expect(Morph.deepFilter(Lines, { value: [{ id: 1, _delete: true, x: 1 }] })).toEqual({
      value: [{ id: 1, _delete: true }],
    });
    expect(Morph.describe(Lines).fields[0].removeWhen).toBe('_delete');
    const accepts = validatorFor(Morph.jsonSchema(Lines, { unknownKeys: 'error' }));
    const children = [
      { id: 1, _delete: true },
      { ...NEW, _delete: false },
      { id: 1, _delete: false },
    ];
    expect(children.map((child) => accepts({ value: [child] }))).toEqual([true, true, false]);
  });
});

it('a dump of a whole instance does not write a property that has the name of the flag', () => {
  class Row {
    @Field('integer') id = 1;
    _delete = true;
  }
  class Table {
    @HasMany(() => Row, { removeWhen: '_delete' }) rows = [new Row()];
  }
  expect(Morph.dump(new Table())).toEqual({ rows: [{ id: 1 }] });
});
