// Columns that a query has left out, embedded objects, and rows that go out as CSV and come back.
import * as Mikro from '@mikro-orm/core';
import { Field, HasMany, HasOne, Morph, PartialType } from 'class-morph';
import { parseCsv, stringifyCsv } from 'class-morph/csv';
import { mikroOrmAdapter, mongooseAdapter, typeormAdapter } from 'class-morph/orm';
import { mergePatch } from 'class-morph/patch';
import { model, Schema } from 'mongoose';
import assert from 'node:assert/strict';
import { afterEach, beforeEach, describe, it } from 'node:test';
import { Column, type DataSource, Entity, ManyToOne, PrimaryColumn } from 'typeorm';
import { mistake } from '../support/issues';
import { openMikroOrm } from '../support/mikro-orm-connection';
import { openTypeorm } from '../support/typeorm-connection';

const notLoaded = (name: string) => mistake(/not loaded/, new RegExp(name));

describe('a TypeORM entity', () => {
  class Point {
    @Column('integer', { nullable: true }) @Field('integer') north?: number;
  }
  class Address {
    @Column('text', { nullable: true }) @Field('string') city?: string;
    @Column('text', { nullable: true, select: false }) door?: string;
    @Column(() => Point) @HasOne(() => Point) point?: Point;
  }
  @Entity()
  class Doctor {
    @PrimaryColumn('integer') @Field('integer') id!: number;
  }
  @Entity()
  class Patient {
    @PrimaryColumn('integer') @Field('integer') id!: number;
    @Column('integer') @Field('integer', { lock: 'increment' }) version!: number;
    @Column('text', { nullable: true }) @Field('string') note?: string;
    @Column('text', { nullable: true, select: false }) @Field('string') pin?: string;
    @Column('text', { select: false }) @Field('string', { immutable: true }) code?: string;
    @Column('simple-json', { select: false }) @Field('json') settings?: unknown;
    @Field('json') draft?: unknown;
    @Column(() => Address) @HasOne(() => Address, { nullable: true }) address?: Address | null;
    @ManyToOne(() => Doctor) @HasOne(() => Doctor, { nullable: true, link: () => [] }) doctor?: Doctor | null;
  }

  const options = { orm: typeormAdapter() };
  let db: DataSource;
  let patient: Patient;
  const saved = async (columns: string) => {
    await db.manager.save(patient);
    return (await db.query(`select ${columns} from patient`))[0];
  };

  beforeEach(async () => {
    db = await openTypeorm([Doctor, Patient]);
    await db.synchronize();
    const address = { city: 'Lyon', door: '12', point: { north: 45 } };
    await db.manager.insert(Patient, {
      id: 1,
      version: 1,
      pin: '0000',
      code: 'A',
      settings: { a: 1 },
      address,
    });
    patient = await db.manager.findOneByOrFail(Patient, { id: 1 });
  });
  afterEach(() => db.destroy());

  it('saves the clearing of an embedded object', async () => {
    Morph.update(patient, { version: 1, address: null }, options);
    assert.deepEqual(await saved('addressCity, addressDoor, addressPointNorth'), {
      addressCity: null,
      addressDoor: null,
      addressPointNorth: null,
    });
  });

  it('saves that through a merged copy too', async () => {
    patient = Morph.merge(patient, { version: 1, address: null }, options);
    assert.deepEqual(await saved('addressCity'), { addressCity: null });
  });

  it('clears and overwrites a column that was not selected', async () => {
    mergePatch(patient, { version: 1, pin: null, settings: [1] }, options).apply();
    assert.deepEqual(await saved('pin, settings, version'), { pin: null, settings: '[1]', version: 2 });
  });

  it('takes null for a column that is null as no change', async () => {
    mergePatch(patient, { version: 1, note: null }, options).apply();
    assert.deepEqual(await saved('version'), { version: 1 });
  });

  it('refuses a change that depends on a column which was not selected', () => {
    assert.throws(
      () => mergePatch(patient, { version: 1, settings: { b: 2 } }, options),
      notLoaded('settings'),
    );
    assert.throws(() => Morph.update(patient, { version: 1, code: 'B' }, options), notLoaded('code'));
    assert.throws(
      () => Morph.changeset(patient, { version: 1 }, options).put('code', 'B'),
      notLoaded('code'),
    );
  });

  it('merges into a field that is no column', () => {
    assert.deepEqual(mergePatch(patient, { version: 1, draft: { b: 2 } }, options).apply().draft, { b: 2 });
  });

  it('writes no blank cell for a link that it has not loaded', () => {
    assert.throws(() => stringifyCsv(Patient, [patient], options), notLoaded('doctor'));
    assert.match(stringifyCsv(Patient, [patient], { ...options, except: ['doctor'] }), /Lyon/);
  });
});

describe('a MikroORM entity', () => {
  @Mikro.Entity()
  class Nurse {
    @Mikro.PrimaryKey({ type: 'integer' }) @Field('integer') id!: number;
    @Mikro.Property({ type: 'text' }) @Field('string') ward = 'none';
  }
  @Mikro.Embeddable()
  class Dose {
    @Mikro.Property({ type: 'integer' }) @Field('integer') drops!: number;
  }
  @Mikro.Entity()
  class Visit {
    @Mikro.PrimaryKey({ type: 'integer' }) @Field('integer') id!: number;
    @Mikro.Property({ type: 'text', nullable: true }) @Field('string', { immutable: true }) code?: string;
    @Mikro.Property({ type: 'json', nullable: true }) @Field('json') settings?: unknown;
    @Mikro.ManyToOne(() => Nurse, { ref: true, nullable: true })
    @HasOne(() => Nurse, { nullable: true, link: () => [] })
    nurse?: Mikro.Ref<Nurse> | null;
  }
  @Mikro.Entity()
  class Cure {
    @Mikro.PrimaryKey({ type: 'integer' }) id!: number;
    @Mikro.Embedded(() => Dose, { array: true, nullable: true }) @HasMany(() => Dose) doses?: Dose[];
  }

  const options = { orm: mikroOrmAdapter() };
  let db: Awaited<ReturnType<typeof openMikroOrm>>;

  beforeEach(async () => {
    db = await openMikroOrm([Nurse, Visit, Dose, Cure]);
    await db.schema.createSchema();
    await db.em.fork().insert(Nurse, { id: 7, ward: 'B' });
    await db.em.fork().insert(Visit, { id: 1, code: 'A', settings: { a: 1 }, nurse: 7 });
  });
  afterEach(() => db.close());

  for (const [name, query] of Object.entries({
    fields: { fields: ['id'] },
    exclude: { exclude: ['code', 'settings'] },
  }))
    it(`refuses a change that depends on a column which "${name}" left out`, async () => {
      const visit = (await db.em.fork().findOneOrFail(Visit, 1, query as never)) as Visit;
      assert.throws(() => mergePatch(visit, { settings: { b: 2 } }, options), notLoaded('settings'));
      assert.throws(() => mergePatch(visit, { settings: null }, options), notLoaded('settings'));
      assert.throws(() => Morph.update(visit, { code: 'B' }, options), notLoaded('code'));
    });

  it('takes an undefined column of a row that it has just inserted for empty', async () => {
    const [em, visit] = [db.em.fork(), Object.assign(new Visit(), { id: 2 })];
    await em.persist(visit).flush();
    mergePatch(visit, { code: 'B', settings: { b: 2 } }, options).apply();
    await em.flush();
    assert.deepEqual(await em.execute('select code, settings from visit where id = 2'), [
      { code: 'B', settings: '{"b":2}' },
    ]);
  });

  it('takes an embedded list whose column is null for loaded', async () => {
    const em = db.em.fork();
    await em.execute('insert into cure (id) values (1)');
    Morph.update(await em.findOneOrFail(Cure, 1), { doses: [{ drops: 2 }] }, options);
    await em.flush();
    assert.deepEqual(await em.execute('select doses from cure'), [{ doses: '[{"drops":2}]' }]);
  });

  it('writes the key of a link that is not populated, so that its own CSV changes nothing', async () => {
    class Row extends PartialType(Visit) {}
    const visit = await db.em.fork().findOneOrFail(Visit, 1);
    const text = stringifyCsv(Visit, [visit], { ...options, except: ['settings'] });
    assert.equal(text, 'id,code,nurse_id,nurse_ward\n1,A,7,\n');
    assert.deepEqual(Morph.changeset(visit, parseCsv(Row, text, options)[0], options).diff(), []);
  });
});

it('refuses a change that depends on a path which Mongoose did not select', () => {
  class Fields {
    @Field('json') settings?: unknown;
  }
  const Profiles = model('PartialProfile', new Schema({ name: String, settings: Schema.Types.Mixed }));
  const options = { schema: Fields, orm: mongooseAdapter() };
  const patch = (document: object) => mergePatch(document, { settings: { b: 2 } }, options).apply();
  assert.throws(() => patch(Profiles.hydrate({ name: 'Ada' }, { name: 1 })), notLoaded('settings'));
  assert.deepEqual((patch(Profiles.hydrate({ name: 'Ada' })) as Fields).settings, { b: 2 });
});

it('tells Mongoose of an edit inside a Mixed value', () => {
  class Part {
    @Field('integer') id?: number;
    @Field('string') name?: string;
  }
  class Fields {
    @HasOne(() => Part) one?: Part;
    @HasMany(() => Part) many!: Part[];
  }
  const Kits = model('MixedKit', new Schema({ one: Schema.Types.Mixed, many: [Schema.Types.Mixed] }));
  const kit = Kits.hydrate({ one: { name: 'a', size: 1 }, many: [{ id: 1, name: 'a' }] });
  Morph.update(
    kit,
    { one: { name: 'b' }, many: [{ id: 1, name: 'b' }] },
    { schema: Fields, orm: mongooseAdapter() },
  );
  assert.deepEqual(JSON.parse(JSON.stringify(kit.$getChanges().$set)), {
    one: { name: 'b', size: 1 },
    many: [{ id: 1, name: 'b' }],
  });
});
