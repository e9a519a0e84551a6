import { Enforce, Field, HasMany, HasOne, Morph, type Relation } from 'class-morph';
import { Column, DataSource, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
import { brief } from '../support/issues';

@Entity()
class Invoice {
  @PrimaryGeneratedColumn() @Field('integer', { readOnly: true }) id!: number;
  @Column('datetime') @Enforce() @Field('datetime') issuedAt!: Date;
  @Column('text', { nullable: true }) @Field('string', { nullable: true }) note!: string | null;

  @OneToMany(() => Position, (position) => position.invoice, { cascade: true })
  @HasMany(() => Position, { optional: true })
  positions!: Position[];
}

@Entity()
@Enforce()
class Position {
  @PrimaryGeneratedColumn() @Field('integer', { readOnly: true }) id!: number;
  @Column('text') @Field('string') sku!: string;
  @Column('integer') @Field('integer', { min: 1 }) quantity!: number;

  @ManyToOne(() => Invoice, (invoice) => invoice.positions, { orphanedRowAction: 'delete' })
  @HasOne(() => Invoice, { readOnly: true })
  invoice!: Relation<Invoice>;
}

describe('a TypeORM entity on sql.js', () => {
  let database: DataSource;
  let queries: string[] = [];

  async function load(id: number) {
    const invoice = await database.manager.findOneOrFail(Invoice, {
      where: { id },
      relations: { positions: true },
      order: { positions: { id: 'ASC' } },
    });
    for (const position of invoice.positions) position.invoice = invoice;
    return invoice;
  }

  async function writesOf(invoice: Invoice) {
    queries = [];
    await database.manager.save(invoice);
    return queries.filter((query) => /^(?:UPDATE|INSERT|DELETE)/.test(query));
  }

  beforeEach(async () => {
    const ignore = () => undefined;
    const logger = {
      logQuery: (query: string) => queries.push(query),
      logQueryError: ignore,
      logQuerySlow: ignore,
      logSchemaBuild: ignore,
      logMigration: ignore,
      log: ignore,
    };
    database = await new DataSource({
      type: 'sqljs',
      entities: [Invoice, Position],
      synchronize: true,
      logger,
    }).initialize();
    const invoice = (...skus: string[]) => ({
      issuedAt: '2024-03-01T10:00Z',
      note: 'urgent',
      positions: skus.map((sku) => ({ sku, quantity: 1 })),
    });
    for (const made of Morph.cast([Invoice], [invoice('A', 'B'), invoice('OTHER')]))
      await database.manager.save(made);
  });

  afterEach(() => database.destroy());

  it('is saved with a changed, a new and a removed child and a cleared column', async () => {
    const invoice = await load(1);
    await writesOf(
      Morph.update(invoice, {
        note: null,
        positions: [
          { id: '2', quantity: '5' },
          { sku: 'C', quantity: 3 },
        ],
      }),
    );
    expect(Morph.dump(await load(1))).toEqual({
      id: 1,
      issuedAt: '2024-03-01T10:00:00.000Z',
      note: null,
      positions: [
        { id: 2, sku: 'B', quantity: 5 },
        { id: 4, sku: 'C', quantity: 3 },
      ],
    });
    expect(await database.manager.count(Position)).toBe(3);
  });

  it("refuses another owner's child", async () => {
    const invoice = await load(1);
    expect(
      brief(Morph.tryUpdate(invoice, { note: 'x', positions: [{ id: 3, sku: 'STOLEN', quantity: 1 }] })),
    ).toEqual(['positions.0.id: unknown_child']);
    expect(await writesOf(invoice)).toEqual([]);
    expect((await load(2)).positions).toMatchObject([{ id: 3, sku: 'OTHER' }]);
  });

  it('issues no UPDATE for an unchanged patch, and one for one change', async () => {
    const invoice = await load(1);
    expect(await writesOf(Morph.update(invoice, Morph.dump(invoice)))).toEqual([]);
    expect(await writesOf(Morph.update(invoice, { note: 'later' }))).toEqual([
      expect.stringMatching(/^UPDATE "invoice" SET "note" = \? WHERE/),
    ]);
  });
});
