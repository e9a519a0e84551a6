import { load } from '../catalogue';
import type { Job, Target } from '../job';
import { parsed } from '../order/data';
import {
  classWith,
  contendersFor,
  type MorphLibrary,
  type SuryLibrary,
  type SurySchema,
  zodParsers,
} from '../shapes';

const INPUTS = 500;
const BESIDE_THE_FASTEST: Target = { contender: 'Morph', peer: ['Sury', 'Zod, compiled'], atMost: 1.25 };

const flat: Job = {
  name: 'flat',
  title: 'Cast four flat fields',
  inputs: () =>
    parsed(INPUTS, (index) => ({
      id: index,
      name: `User ${index}`,
      active: index % 2 === 0,
      score: index / 8,
    })),
  contenders: contendersFor({
    morph: (morph) =>
      classWith(morph, {
        id: morph.Field('integer'),
        name: morph.Field('string', { maxLength: 50 }),
        active: morph.Field('boolean'),
        score: morph.Field('number'),
      }),
    zod: (z) => z.object({ id: z.int(), name: z.string().max(50), active: z.boolean(), score: z.number() }),
    sury: (S) =>
      S.schema({ id: S.integer, name: S.maxLength(S.string, 50), active: S.boolean, score: S.number }),
  }),
};

const nested: Job = {
  name: 'nested',
  title: 'Cast seven fields, one of them an object of three',
  inputs: () =>
    parsed(INPUTS, (index) => ({
      count: index,
      offset: -1 - index,
      weight: index + 0.5,
      name: `Item ${index}`,
      text: `The description of item ${index}. `.repeat(20),
      active: index % 2 === 0,
      detail: { label: `Label ${index}`, rank: index % 10, shown: index % 3 === 0 },
    })),
  contenders: contendersFor({
    morph(morph) {
      const { Field, HasOne } = morph;
      const detail = classWith(morph, {
        label: Field('string'),
        rank: Field('number'),
        shown: Field('boolean'),
      });
      return classWith(morph, {
        count: Field('number'),
        offset: Field('number'),
        weight: Field('number'),
        name: Field('string'),
        text: Field('string'),
        active: Field('boolean'),
        detail: HasOne(() => detail),
      });
    },
    zod: (z) =>
      z.object({
        count: z.number(),
        offset: z.number(),
        weight: z.number(),
        name: z.string(),
        text: z.string(),
        active: z.boolean(),
        detail: z.object({ label: z.string(), rank: z.number(), shown: z.boolean() }),
      }),
    sury: (S) =>
      S.schema({
        count: S.number,
        offset: S.number,
        weight: S.number,
        name: S.string,
        text: S.string,
        active: S.boolean,
        detail: { label: S.string, rank: S.number, shown: S.boolean },
      }),
  }),
  targets: [BESIDE_THE_FASTEST],
};

/** `count` fields, integers and strings in turn. */
function alternating<Value>(
  count: number,
  prefix: string,
  integer: (column: number) => Value,
  text: (column: number) => Value,
): Record<string, Value> {
  return Object.fromEntries(
    Array.from({ length: count }, (_, column) => [
      `${prefix}${column}`,
      (column % 2 === 0 ? integer : text)(column),
    ]),
  );
}

function record(count: number, prefix: string, index: number): object {
  return alternating<unknown>(
    count,
    prefix,
    (column) => index + column,
    (column) => `text ${index} ${column}`,
  );
}

function morphRecord(morph: MorphLibrary, count: number, prefix: string): new () => object {
  return classWith(
    morph,
    alternating<unknown>(
      count,
      prefix,
      () => morph.Field('integer', { min: 0 }),
      () => morph.Field('string'),
    ),
  );
}

function zodRecord(z: typeof import('zod').z, count: number, prefix: string): import('zod').ZodType {
  return z.object(
    alternating<import('zod').ZodType>(
      count,
      prefix,
      () => z.int().min(0),
      () => z.string(),
    ),
  );
}

function suryFields(S: SuryLibrary, count: number, prefix: string): Record<string, SurySchema> {
  return alternating<SurySchema>(
    count,
    prefix,
    () => S.gte(S.integer, 0),
    () => S.string,
  );
}

const wide: Job = {
  name: 'wide',
  title: 'Cast 40 flat fields',
  inputs: () => parsed(INPUTS, (index) => record(40, 'field', index)),
  contenders: contendersFor({
    morph: (morph) => morphRecord(morph, 40, 'field'),
    zod: (z) => zodRecord(z, 40, 'field'),
    sury: (S) => S.schema(suryFields(S, 40, 'field')),
  }),
  targets: [BESIDE_THE_FASTEST],
};

const SORTS = ['name', 'price', 'date'] as const;

const query: Job = {
  name: 'query',
  title: 'Cast a query, where every value is text',
  inputs: () =>
    parsed(INPUTS, (index) => ({
      page: String(1 + index),
      limit: String(10 + (index % 90)),
      maxPrice: `${index}.5`,
      inStock: String(index % 2 === 0),
      sort: SORTS[index % 3],
      since: `2024-03-${10 + (index % 18)}`,
      search: ` shoes ${index} `,
    })),
  contenders: contendersFor({
    morph: (morph) =>
      classWith(morph, {
        page: morph.Field('integer', { min: 1 }),
        limit: morph.Field('integer', { min: 1, max: 100 }),
        maxPrice: morph.Field('number'),
        inStock: morph.Field('boolean'),
        sort: morph.Field(morph.oneOf(SORTS)),
        since: morph.Field('date'),
        search: morph.Field('string', { trim: true }),
      }),
    zod: (z) =>
      z.object({
        page: z.coerce.number().int().min(1),
        limit: z.coerce.number().int().min(1).max(100),
        maxPrice: z.coerce.number(),
        inStock: z.stringbool(),
        sort: z.enum(SORTS),
        since: z.iso.date(),
        search: z.string().trim(),
      }),
  }),
};

const KINDS = ['click', 'view', 'scroll', 'purchase'];

const variants: Job = {
  name: 'variants',
  title: 'Cast one of four variants',
  inputs: () =>
    parsed(INPUTS, (index) => ({
      kind: KINDS[(index * 7) % 4],
      ...record(4, KINDS[(index * 7) % 4], index),
    })),
  contenders: contendersFor({
    morph(morph) {
      const base = classWith(morph, { kind: morph.Field('string') });
      const classes = KINDS.map((kind) => {
        const variant = classWith(
          morph,
          alternating<unknown>(
            4,
            kind,
            () => morph.Field('integer', { min: 0 }),
            () => morph.Field('string'),
          ),
          base,
        );
        return [kind, () => variant] as const;
      });
      morph.Schema({ discriminator: { field: 'kind', variants: Object.fromEntries(classes) } })(base);
      return base;
    },
    zod: (z) =>
      z.discriminatedUnion(
        'kind',
        KINDS.map((kind) =>
          (zodRecord(z, 4, kind) as import('zod').ZodObject).extend({ kind: z.literal(kind) }),
        ) as never,
      ),
    sury: (S) => S.union(KINDS.map((kind) => S.schema({ kind, ...suryFields(S, 4, kind) }))),
  }),
  targets: [BESIDE_THE_FASTEST],
};

const CLASSES = Array.from({ length: 500 }, (_, index) => `of${index}field`);

function zodProgram(compiled: boolean): Job['contenders'][string] {
  return () => {
    const parsers = zodParsers((z) => CLASSES.map((prefix) => zodRecord(z, 8, prefix)), compiled);
    return ([index, data]: [number, never]) => parsers[index](data);
  };
}

const program: Job = {
  name: 'program',
  title: 'Cast eight fields, by each of 500 classes in turn',
  inputs: () => parsed(2000, (index) => [index % 500, record(8, CLASSES[index % 500], index)]),
  contenders: {
    Morph() {
      const morph = load('class-morph') as MorphLibrary;
      const classes = CLASSES.map((prefix) => morphRecord(morph, 8, prefix));
      const { Morph } = morph;
      return ([index, data]: [number, unknown]) => Morph.cast(classes[index], data);
    },
    'Zod, compiled': zodProgram(true),
    Zod: zodProgram(false),
  },
};

export const jobs: Job[] = [flat, nested, wide, query, variants, program];
