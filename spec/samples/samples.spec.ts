// Public files that are not part of the project. CLASS_MORPH_SAMPLES names their folder.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineSchema, Enforce, Field, HasMany, HasOne, ListOf, oneOf, Schema } from 'class-morph';
import { parseCsv, stringifyCsv } from 'class-morph/csv';
import { readCsvFile, readJsonFile, readXmlFile } from 'class-morph/fs';

const folder = process.env.CLASS_MORPH_SAMPLES;
const sample = (...names: string[]) => join(folder as string, ...names);
const sum = (values: (number | null)[]) => values.reduce<number>((total, value) => total + (value ?? 0), 0);

(folder ? describe : describe.skip)('public sample files', () => {
  it('github-push.json', async () => {
    class Commit {
      @Field('datetime') timestamp!: Date;
      @ListOf('string') added!: string[];
    }
    @Schema({ naming: 'snake_case' })
    class Repository {
      @Field('datetime', { format: 'unix' }) createdAt!: Date;
      @Field('datetime') updatedAt!: Date;
    }
    @Enforce()
    @Schema({ naming: 'snake_case' })
    class Push {
      @Field('string', { nullable: true }) baseRef!: string | null;
      @HasMany(() => Commit) commits!: Commit[];
      @HasOne(() => Repository) repository!: Repository;
    }
    expect(await readJsonFile(Push, sample('github-push.json'))).toEqual({
      baseRef: null,
      commits: [{ timestamp: new Date('2019-05-15T15:19:25Z'), added: ['README.md'] }],
      repository: { createdAt: new Date(1557933565_000), updatedAt: new Date('2019-05-15T15:20:41Z') },
    });
  });

  it('github-issues-opened.json', async () => {
    const User = defineSchema({ login: Field('string') });
    const Label = defineSchema({ name: Field('string'), default: Field('boolean') });
    const Milestone = defineSchema({
      title: Field('string'),
      dueOn: Field('datetime'),
      creator: HasOne(() => User),
    });
    const Ticket = defineSchema({
      user: HasOne(() => User),
      assignees: HasMany(() => User),
      labels: HasMany(() => Label),
      milestone: HasOne(() => Milestone),
      closedAt: Field('datetime', { nullable: true }),
      activeLockReason: Field('string', { nullable: true }),
    });
    const Event = defineSchema({ action: Field('string'), issue: HasOne(() => Ticket) });
    const user = { login: 'Codertocat' };
    expect(await readJsonFile(Event, sample('github-issues-opened.json'), { naming: 'snake_case' })).toEqual({
      action: 'opened',
      issue: {
        user,
        assignees: [user],
        labels: [{ name: 'bug', default: true }],
        milestone: { title: 'v1.0', dueOn: new Date('2019-05-23T07:00:00Z'), creator: user },
        closedAt: null,
        activeLockReason: null,
      },
    });
  });

  it('seattle-weather.csv', async () => {
    @Enforce()
    class Day {
      @Field('date') date!: string;
      @Field('number') precipitation!: number;
      @Field('number') tempMin!: number;
      @Field(oneOf(['drizzle', 'rain', 'sun', 'snow', 'fog'])) weather!: string;
    }
    const days = await readCsvFile(Day, sample('seattle-weather.csv'));
    expect(days).toHaveLength(1461);
    expect(days[0]).toEqual({ date: '2012-01-01', precipitation: 0, tempMin: 5, weather: 'drizzle' });
    expect(sum(days.map(({ precipitation }) => precipitation))).toBeCloseTo(4426.0, 6);
    expect(parseCsv(Day, stringifyCsv(Day, days))).toEqual(days);
  });

  it('538-avengers.csv', async () => {
    class Avenger {
      @Field('integer') appearances!: number;
      @Field('boolean', { label: 'Current?' }) current!: boolean;
      @Field('string') notes?: string;
    }
    const avengers = await readCsvFile(Avenger, sample('538-avengers.csv'));
    expect(avengers).toHaveLength(173);
    expect(sum(avengers.map(({ appearances }) => appearances))).toBe(71_631);
    expect(avengers.filter(({ current }) => current)).toHaveLength(82);
    expect(avengers.filter(({ notes }) => notes?.includes('theæM'))).toHaveLength(1);
  });

  it('nrw-investments-semicolon.csv', async () => {
    @Enforce()
    @Schema({ csv: { headers: false, skipLines: 6, emptyValues: ['-', '.'] } })
    class Investment {
      @Field('integer') year!: number;
      @Field('string') code!: string;
      @Field('string') district!: string;
      @Field('integer', { nullable: true }) total!: number | null;
      @Field('integer', { nullable: true }) perEmployee!: number | null;
      @Field('number', { nullable: true }) share!: number | null;
    }
    const rows = await readCsvFile(Investment, sample('nrw-investments-semicolon.csv'));
    expect(rows).toHaveLength(549);
    expect(rows[0]).toEqual({
      year: 2022,
      code: '05',
      district: 'Nordrhein-Westfalen',
      total: 671_743,
      perEmployee: 6695,
      share: 3.3,
    });
    expect(rows.filter(({ share }) => share === null)).toHaveLength(29);
    expect(sum(rows.map(({ total }) => total))).toBe(11_447_773);
    expect(sum(rows.map(({ share }) => share))).toBeCloseTo(1597.6, 6);
  });

  it('csv-spectrum', async () => {
    const names = readdirSync(sample('csv-spectrum', 'csvs'));
    expect(names).toHaveLength(11);
    for (const name of names) {
      const expected = JSON.parse(
        readFileSync(sample('csv-spectrum', 'json', name.replace(/csv$/, 'json')), 'utf8'),
      );
      const Row = defineSchema(
        Object.fromEntries(Object.keys(expected[0]).map((key) => [key, Field('string')])),
      );
      const rows = await readCsvFile(Row, sample('csv-spectrum', 'csvs', name), {
        trim: false,
        blankAsEmpty: false,
      });
      expect({ name, rows }).toEqual({ name, rows: expected });
    }
  });

  it('petclinic-pom.xml', async () => {
    class Dependency {
      @Enforce() @Field('string') artifactId!: string;
    }
    class Project {
      @Field('integer', { xpath: 'properties/java.version' }) java!: number;
      @HasMany(() => Dependency, { xpath: 'dependencies/dependency' }) dependencies!: Dependency[];
    }
    const { java, dependencies } = await readXmlFile(Project, sample('petclinic-pom.xml'));
    expect(java).toBe(17);
    expect(dependencies).toHaveLength(24);
    expect(dependencies[0].artifactId).toBe('spring-boot-starter-actuator');
  });

  it('visnjan.gpx', async () => {
    class Point {
      @Enforce() @Field('number') lat!: number;
    }
    class Track {
      @HasMany(() => Point, { xpath: '//trkpt' }) points!: Point[];
    }
    const { points } = await readXmlFile(Track, sample('visnjan.gpx'));
    expect(points).toHaveLength(104);
    expect(points[0].lat).toBe(45.273518851);
  });
});
