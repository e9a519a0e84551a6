import { anyOf, defineSchema, Enforce, Field, HasMany, HasOne, Morph, recordOf, tupleOf } from 'class-morph';
import { toPrisma } from 'class-morph/orm';
import { mergePatch } from 'class-morph/patch';
import assert from 'node:assert/strict';
import { after, before, beforeEach, describe, it } from 'node:test';
import { Prisma } from '../generated/prisma/client';
import { MaybeCheck } from '../support/checks';
import { mistake, refusal } from '../support/issues';
import { openPrisma } from '../support/prisma-connection';

class Manual {
  @Field('integer', { readOnly: true }) id!: number;
  @Enforce() @Field('string') text!: string;
}

class Variant {
  @Field('string', { key: true }) code!: string;
  @Field('integer', { default: 0 }) stock!: number;
  @Field('json') details?: unknown;
}

class Product {
  @Field('string', { nullable: true, from: 'title' }) name!: string | null;
  @Field('integer', { nullable: true }) stock!: number | null;
  @Field('decimal', { nullable: true, min: '0' }) price!: string | null;
  @Field('bigint', { nullable: true }) serial!: bigint | null;
  @Field('boolean', { nullable: true }) active!: boolean | null;
  @Field('date', { nullable: true }) soldOn!: string | null;
  @Field('date', { nullable: true }) madeOn!: string | null;
  @Field('datetime', { nullable: true }) seenAt!: Date | null;
  @Field('json', { nullable: true }) details?: unknown;
  @HasOne(() => Manual, { nullable: true }) manual?: Manual | null;
  @HasMany(() => Variant, { optional: true, onUnknownKey: 'create' }) variants?: Variant[];

  @MaybeCheck() stocked() {
    return this.stock !== 13;
  }
}

describe('a Prisma product', () => {
  const writes: string[] = [];
  let db: ReturnType<typeof openPrisma>;

  const load = () =>
    db.prisma.product.findUniqueOrThrow({ where: { id: 1 }, include: { manual: true, variants: true } });
  const column = async (name: string) =>
    (await db.sql(`select cast(${name} as text) as value from Product where id = 1`))[0].value;
  const variants = async () =>
    (await db.sql('select code, stock, productId from Variant order by code')).map((row) =>
      Object.values(row).join(' '),
    );

  async function patch(body: object, schema: any = Product) {
    await db.prisma.product.update({
      where: { id: 1 },
      data: toPrisma(Morph.changeset(await load(), body, { schema })),
      // The libsql adapter can write a bigint past 2^53, but cannot read it back.
      select: { id: true },
    });
  }

  before(async () => {
    db = openPrisma(writes);
    await db.sql(`create table Product (id integer primary key, name text, stock integer, price decimal, serial bigint,
      active boolean, soldOn datetime, madeOn text, seenAt datetime, details jsonb)`);
    await db.sql(
      'create table Manual (id integer primary key autoincrement, text text, productId integer unique)',
    );
    await db.sql(
      'create table Variant (code text primary key, stock integer, details jsonb, productId integer)',
    );
  });
  after(() => db.close());

  beforeEach(async () => {
    for (const table of ['Variant', 'Manual', 'Product']) await db.sql(`delete from ${table}`);
    await db.sql(`insert into Product values (1, 'Tea', 5, 7.5, 1, true, '2024-03-01T00:00:00.000+00:00', '2024-01-01',
      '2024-03-01T10:00:00.000+00:00', '{"a":1}')`);
    await db.sql('insert into Product (id) values (2)');
    await db.sql(`insert into Manual values (1, 'Boil', 1)`);
    await db.sql(`insert into Variant values ('S', 1, null, 1), ('M', 2, null, 1), ('OTHER', 3, null, 2)`);
    writes.length = 0;
  });

  describe('columns', () => {
    it('are written under their property names, each in the form that Prisma takes', async () => {
      await patch({
        title: 'Mate',
        stock: '6',
        price: '8.25',
        serial: '9007199254740993',
        active: 'no',
        seenAt: '2024-03-02T12:00+02:00',
      });
      const stored = await Promise.all(['name', 'stock', 'price', 'serial', 'active', 'seenAt'].map(column));
      assert.deepEqual(stored, [
        'Mate',
        '6',
        '8.25',
        '9007199254740993',
        '0',
        '2024-03-02T10:00:00.000+00:00',
      ]);
    });

    it('hold a tuple, a union and bytes in json, which a cast reads back', async () => {
      const cases = [
        [tupleOf('integer', 'bytes'), [1, 'Ag==']],
        [anyOf('integer', () => Manual), { text: 'Steep' }],
        [anyOf('integer', recordOf('integer')), { increment: 1 }],
        [anyOf('integer', recordOf('integer')), 7],
        [recordOf('bytes'), { key: 'AQI=' }],
      ] as const;
      for (const [type, details] of cases) {
        const schema = defineSchema(class {}, { details: Field(type as any) } as never);
        await patch({ details }, schema);
        const stored = (await load()).details;
        assert.deepEqual(stored, details);
        assert.deepEqual(Morph.dump(Morph.cast(schema, { details: stored })), { details });
      }
    });

    it('take a date as a Date, or as text if the row holds text', async () => {
      await patch({ soldOn: '2024-05-06', madeOn: '2024-02-03' });
      assert.deepEqual(
        [await column('soldOn'), await column('madeOn')],
        ['2024-05-06T00:00:00.000+00:00', '2024-02-03'],
      );
    });

    it('are cleared to SQL NULL, json too', async () => {
      const names = ['stock', 'price', 'serial', 'active', 'soldOn', 'madeOn', 'seenAt', 'details'];
      await patch(Object.fromEntries(names.map((name) => [name, null])));
      assert.deepEqual(
        await Promise.all(names.map(column)),
        names.map(() => null),
      );
    });

    it('are not written when they are equal, a Decimal and a Date too', async () => {
      await patch({
        title: 'Tea',
        price: '7.50',
        serial: 1,
        soldOn: '2024-03-01',
        seenAt: '2024-03-01T10:00Z',
        details: { a: 1 },
      });
      assert.deepEqual(writes, []);
    });

    it('are dumped, validated and cast, a Decimal and a Date too', async () => {
      const row = await load();
      assert.ok(row.price instanceof Prisma.Decimal);
      const dump: any = Morph.dump(row, { schema: Product });
      assert.deepEqual([dump.price, dump.serial, dump.soldOn], ['7.5', '1', '2024-03-01']);
      assert.deepEqual(Morph.validate(row, { schema: Product, only: ['price'] }), []);
      assert.equal(Morph.cast(Product, row).price, '7.5');
    });

    it('take a Decimal that prints with an exponent, and hold it to the rules', () => {
      assert.equal(Morph.cast(Product, { price: new Prisma.Decimal('1e-9') }).price, '0.000000001');
      assert.throws(
        () => Morph.cast(Product, { price: new Prisma.Decimal(-1) }),
        refusal('price: too_small'),
      );
      assert.throws(
        () => Morph.cast(Product, { price: new Prisma.Decimal(NaN) }),
        refusal('price: invalid_type'),
      );
    });

    it('are created, with defaults and children', async () => {
      const body = {
        title: 'New',
        price: 2,
        soldOn: '2024-05-06',
        details: { set: 1 },
        manual: { text: 'Pour' },
        variants: [{ code: 'XL' }],
      };
      await db.prisma.product.create({ data: toPrisma(Morph.changeset(Product, body)) });
      const [row] = await db.sql(`select name, cast(details as text) as details, text from Product
        join Manual on productId = Product.id where Product.id = 3`);
      assert.deepEqual(row, { name: 'New', details: '{"set":1}', text: 'Pour' });
      assert.ok((await variants()).includes('XL 0 3'));
    });
  });

  describe('children', () => {
    it('are changed, made and deleted by a natural key', async () => {
      await patch({ variants: [{ code: 'M', stock: 9 }, { code: 'L' }] });
      assert.deepEqual(await variants(), ['L 0 1', 'M 9 1', 'OTHER 3 2']);
    });

    it("cannot take over another product's row", async () => {
      await assert.rejects(patch({ variants: [{ code: 'OTHER', stock: 0 }] }), { code: 'P2002' });
      assert.deepEqual(await variants(), ['M 2 1', 'OTHER 3 2', 'S 1 1']);
    });

    it('are changed, deleted and made when they hold the foreign key of a one-to-one', async () => {
      const manuals = () => db.sql('select text, productId from Manual');
      await patch({ manual: { text: 'Steep' } });
      assert.deepEqual(await manuals(), [{ text: 'Steep', productId: 1 }]);
      await patch({ manual: null });
      assert.deepEqual(await manuals(), []);
      await patch({ manual: { text: 'Pour' } });
      assert.deepEqual(await manuals(), [{ text: 'Pour', productId: 1 }]);
    });

    it('are replaced by put', async () => {
      const changeset = Morph.changeset<any>(await load(), {}, { schema: Product }).put(
        'manual',
        Morph.cast(Manual, { text: 'Pour' }),
      );
      await db.prisma.product.update({ where: { id: 1 }, data: toPrisma(changeset) });
      assert.deepEqual(await db.sql('select text from Manual where id <> 1'), [{ text: 'Pour' }]);
      assert.deepEqual(await db.sql('select text from Manual where id = 1'), []);
    });
  });

  describe('what the class or the query does not show', () => {
    class Size {
      @Field('integer') width?: number;
    }
    const save = (changeset: Parameters<typeof toPrisma>[0]) =>
      db.prisma.product.update({ where: { id: 1 }, data: toPrisma(changeset), select: { id: true } });

    it('deletes only the keyless children that were loaded', async () => {
      const schema = defineSchema({ variants: HasMany(() => defineSchema({ stock: Field('integer') })) });
      const [first, ...others] = await variants();
      const include = { variants: { where: { code: first.split(' ')[0] } } };
      const row = await db.prisma.product.findUniqueOrThrow({ where: { id: 1 }, include });
      assert.equal(row.variants.length, 1);
      await save(Morph.changeset(row, { variants: [] }, { schema }));
      assert.deepEqual(await variants(), others);
      assert.ok(others.some((other) => other.endsWith(' 1')));
    });

    it('writes a class in a Json column as data, and refuses to take it for a relation', async () => {
      await patch({ details: { width: '2' } }, defineSchema({ details: Field(anyOf(() => Size)) }));
      assert.equal(await column('details'), '{"width":2}');
      const asRelation = defineSchema({ details: HasOne(() => Size) });
      await assert.rejects(patch({ details: { width: 3 } }, asRelation), mistake(/Json column/, /anyOf/));
    });

    it('refuses to merge into a column that was not selected', async () => {
      const row = await db.prisma.product.findUniqueOrThrow({ where: { id: 1 }, select: { id: true } });
      const changeset = mergePatch(row, { details: { a: 1 } }, { schema: Product });
      assert.throws(() => toPrisma(changeset), mistake(/details is not loaded/));
    });
  });

  describe('input that looks like an operator', () => {
    const OPERATORS = [
      { increment: 1 },
      { set: 'x' },
      { set: null },
      { push: 1 },
      { deleteMany: {} },
      { delete: true },
      { connect: { code: 'OTHER' } },
      [{ set: 1 }],
      { toJSON: 'x' },
      // Prisma's own wire format.
      { $type: 'Enum', value: 'DbNull' },
      { $type: 'Raw', value: { increment: 1 } },
      { deep: { $type: 'DateTime', value: '2024-03-01' } },
    ];

    for (const type of ['json', 'any'] as const) {
      const Loose = defineSchema({
        details: Field(type),
        stock: Field(type),
        name: Field(type),
        variants: Field(type),
        manual: Field(type),
      });

      for (const value of OPERATORS) {
        it(`is data in a Json column: ${JSON.stringify(value)} as ${type}`, async () => {
          await patch({ details: value }, Loose);
          assert.deepEqual(JSON.parse(await column('details')), value);
        });

        it(`does not act on a column or relation of another type: ${JSON.stringify(value)} as ${type}`, async () => {
          for (const name of ['stock', 'name', 'variants', 'manual']) {
            await assert.rejects(patch({ [name]: value }, Loose), Prisma.PrismaClientValidationError, name);
          }
          assert.deepEqual(writes, []);
        });
      }

      it(`still writes a plain value to such a column as ${type}`, async () => {
        await patch({ stock: 6, name: 'Mate', details: 'text' }, Loose);
        assert.deepEqual(await Promise.all(['stock', 'name', 'details'].map(column)), [
          '6',
          'Mate',
          '"text"',
        ]);
      });
    }

    it('is data inside stored and new children', async () => {
      await patch({
        variants: [
          { code: 'S', details: { set: 1 } },
          { code: 'L', details: { increment: 1 } },
        ],
      });
      const rows = await db.sql(
        'select cast(details as text) as text from Variant where productId = 1 order by code',
      );
      assert.deepEqual(rows, [{ text: '{"increment":1}' }, { text: '{"set":1}' }]);
    });

    it('is an issue in a typed field, a key and a relation', async () => {
      await assert.rejects(patch({ stock: { increment: 1 } }), refusal('stock: invalid_type'));
      await assert.rejects(
        patch({ variants: [{ code: { not: '' } }] }),
        refusal('variants.0.code: invalid_type'),
      );
      await assert.rejects(patch({ variants: { deleteMany: {} } }), refusal('variants: invalid_type'));
      await patch({ manual: { delete: true } });
      assert.deepEqual(writes, []);
    });
  });
});
