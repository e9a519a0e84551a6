// Generates classes, and good and bad data for them, from a seed.
import {
  Aggregate,
  anyOf,
  Check,
  defineSchema,
  Enforce,
  Field,
  HasMany,
  HasOne,
  ListOf,
  listOf,
  mapOf,
  nullable,
  oneOf,
  recordOf,
  Rest,
  setOf,
  tupleOf,
} from 'class-morph';
import fc from 'fast-check';

export class Dice {
  constructor(private state: number) {}

  below(limit: number) {
    this.state = (Math.imul(this.state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  chance(percent: number) {
    return this.below(100) < percent;
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.below(items.length)];
  }

  several<Item>(most: number, make: (index: number) => Item) {
    return Array.from({ length: this.below(most + 1) }, (_, index) => make(index));
  }
}

// prettier-ignore
const JUNK = [null, undefined, '', ' ', 'x', '-1', '1.5', 0, -1, 1e300, NaN, true, 7n, [], [[]], [null], {}, { 0: {} }, { id: 99 }, { kind: 'z' }, new Date(0), new Map(), '2023-02-30', '😀', new File([], ''), new Blob(['long']), new Uint8Array(4)];

const FILES = [
  new File(['a'], 'a.txt', { type: 'text/plain' }),
  new File(['b,c'], 'b.csv', { type: 'text/csv' }),
];

/** A file has no JSON form, so it makes the round trip by its name. */
const BY_FILE_NAME = {
  parse: (raw: unknown) => FILES.find(({ name }) => name === raw) ?? raw,
  serialize: (file: File) => file.name,
};

const Point = defineSchema(
  class Point {} as any,
  { x: [Field('integer'), Enforce()], at: Field('datetime') } as any,
);
const Label = defineSchema(class Label {} as any, { text: [Field('string'), Enforce()] } as any);

// Each has a type, options and good raw values.
// prettier-ignore
const VALUES: [unknown, object, unknown[]][] = [
  ['string', {}, ['', 'a', ' b ']],
  ['string', { minLength: 2, maxLength: 3 }, ['ab', '😀😀😀', 'abc']],
  ['string', { trim: true, case: 'lower', pattern: /^[a-z]+$/, noneOf: ['x'] }, [' AB ', 'c']],
  ['string', { transform: (text: string) => text.slice(0, 2), validate: (text: string) => text !== 'x' }, ['abc', 'de']],
  ['integer', { min: 0, max: 100 }, [0, '7', ' 100 ']],
  ['integer', { parse: (raw: unknown) => (raw === 'one' ? 1 : raw), emptyValues: [-1] }, ['one', 2]],
  ['number', { greaterThan: -1 }, [0.5, '1e2', -0.5]],
  ['bigint', { max: 10n ** 20n }, ['9007199254740993', 5]],
  ['decimal', { min: '0' }, ['7.10', 3.5]],
  ['boolean', { trueValues: ['ja'] }, [true, 'JA', 0]],
  ['date', { format: ['DD.MM.YYYY', 'iso'] }, ['29.02.2024', '1999-12-31']],
  ['datetime', {}, ['2024-03-01T10:00:00+01:00', '1999-12-31']],
  ['datetime', { format: 'unix' }, [1_700_000_000, '5']],
  ['datetime', {}, ['20240301T100000Z', '2016-12-31 23:59:60 UTC']],
  ['offsetDatetime', { min: '2000-01-01T00:00:00Z' }, ['2024-03-01T10:00:00.1234567+01:00', '2016-12-31 23:59:60Z']],
  ['time', {}, ['9:05', '23:59:59.5', '10:00Z']],
  ['bytes', { maxBytes: 3 }, ['', 'aGk=', '-_8', Uint8Array.of(1, 2, 3)]],
  ['file', { maxBytes: 3, mimeTypes: ['text/*'], ...BY_FILE_NAME }, FILES],
  ['uuid', {}, ['123E4567-e89b-12d3-a456-426614174000', '00000000-0000-0000-0000-000000000000']],
  ['json', {}, [{ a: [1, { b: null }] }, 'text', false]],
  [oneOf(['a', 'b', 3]), {}, ['a', ' b', '3']],
  [anyOf('integer', 'string'), {}, [5, '5', 'five']],
  [anyOf('boolean', 'datetime', listOf('integer')), {}, ['yes', '2024-03-01T10:00:00Z', [1, '2'], []]],
  [anyOf('integer', () => Point, () => Label), {}, ['7', { x: '1', at: '2024-03-01' }, { x: 2 }, { text: 'a' }]],
  [anyOf('integer', 'bytes'), {}, [1, 'aGk=', 'AQID']],
  [tupleOf('bigint', nullable('date'), () => Point), {}, [['1', null, { x: 1 }], [2, '2024-02-29', { x: '3' }]]],
  [tupleOf('decimal', 'bytes', 'offsetDatetime'), {}, [['7.0', 'aGk=', '2024-03-01T10:00:00+01:00'], [8, '', '2024-03-01 09:00Z']]],
];

/** How to make a record. `faults` is the percentage of values that are junk. */
export interface Mood {
  readonly dice: Dice;
  readonly faults: number;
  /** Children get no key. */
  readonly keyless?: boolean;
}

interface Member {
  readonly property: string;
  readonly declarations: unknown[];
  readonly needed: boolean;
  /** The keys and values that it adds to a record. */
  make(mood: Mood): object;
  /** The same for a patch of what the property holds now. */
  patch?(mood: Mood, current: any): object;
}

export interface Model {
  readonly target: new () => any;
  data(mood: Mood): any;
  /** A patch that names the instance's own children. */
  patch(mood: Mood, instance: any): any;
}

function spoilt({ dice, faults }: Mood, make: () => unknown) {
  return dice.chance(faults) ? dice.pick(JUNK) : make();
}

function valueMember(dice: Dice, property: string, common: object): Omit<Member, 'needed'> {
  const [type, options, samples] = dice.pick(VALUES) as [any, object, unknown[]];
  const one = (mood: Mood) => spoilt(mood, () => mood.dice.pick(samples));
  const many = (mood: Mood) => mood.dice.several(3, () => one(mood));
  const keyed = (mood: Mood) => Object.fromEntries(many(mood).map((item, index) => [`k${index}`, item]));
  const numbered = (mood: Mood) => Object.fromEntries(many(mood).map((item, index) => [`0${index}`, item]));
  const withNulls = (mood: Mood) => many(mood).map((item) => (mood.dice.chance(30) ? null : item));
  const whole = {
    ...options,
    parse: undefined,
    transform: undefined,
    validate: undefined,
    emptyValues: undefined,
    ...common,
  };
  const [declaration, make] = dice.pick<[unknown, (mood: Mood) => unknown]>([
    ...Array(5).fill([Field(type, { ...options, ...common }), one]),
    [ListOf(type, { ...options, emptyValues: undefined, ...common, maxItems: 3 }), many],
    ...(typeof type === 'string' && !('parse' in options)
      ? [
          [Field(dice.pick([recordOf, mapOf])(type as any), whole), keyed],
          [Field(dice.pick<any>([recordOf, mapOf])(type, { keys: 'integer' }), whole), numbered],
          [Field(listOf(nullable(type as any)), whole), withNulls],
          [Field(setOf(type as any), whole), many],
          [Field(listOf(listOf(type as any)), whole), (mood: Mood) => [many(mood)]],
        ]
      : []),
  ]);
  return {
    property,
    declarations: [declaration],
    make: (mood) => ({ [property]: spoilt(mood, () => make(mood)) }),
  };
}

function aggregateMember(property: string, common: object): Omit<Member, 'needed'> {
  const [left, right] = [`${property}Left`, `${property}Right`];
  const parts = { left: Field('integer', { from: left }), right: Field('integer', { from: right }) };
  const split = ([first, second]: number[]) => ({ left: first, right: second });
  const part = (mood: Mood) => spoilt(mood, () => mood.dice.below(3));
  const declaration = Aggregate(parts, (given) => [given.left, given.right], { ...common, split });
  return {
    property,
    declarations: [declaration],
    make: (mood) => ({ [left]: part(mood), [right]: part(mood) }),
  };
}

function flatMember(dice: Dice, property: string, common: object): Omit<Member, 'needed'> {
  const inner = valueMember(dice, 'inner', {});
  const target = defineSchema(class Flat {} as any, { inner: [...inner.declarations, Enforce()] } as any);
  return {
    property,
    declarations: [HasOne(() => target, { ...common, prefix: property })],
    make: (mood) => ({ [`${property}_inner`]: (inner.make(mood) as any).inner }),
  };
}

function relationMember(dice: Dice, property: string, common: object, depth: number): Omit<Member, 'needed'> {
  const child = dice.chance(25) ? variantModel(dice, depth + 1) : generateModel(dice, depth + 1);
  const fresh = (mood: Mood, id: number) =>
    spoilt(mood, () => ({ ...child.data(mood), ...(!mood.keyless && { id }) }));
  const named = (mood: Mood, existing: any) =>
    spoilt(mood, () => ({ ...child.patch(mood, existing), id: existing.id }));
  if (dice.chance(50)) {
    return {
      property,
      declarations: [HasOne(() => child.target, common)],
      make: (mood) => ({ [property]: fresh(mood, 1) }),
      patch: (mood, current) => ({
        [property]: current ? named(mood, current) : fresh({ ...mood, keyless: true }, 0),
      }),
    };
  }
  return {
    property,
    declarations: [HasMany(() => child.target, { ...common, onMissing: dice.pick(['remove', 'keep']) })],
    make: (mood) => ({
      [property]: spoilt(mood, () => mood.dice.several(3, (index) => fresh(mood, index + 1))),
    }),
    patch(mood, current) {
      const items = (current ?? [])
        .filter(() => mood.dice.chance(80))
        .map((existing) => named(mood, existing));
      const added = mood.keyless ? mood.dice.several(1, () => fresh(mood, 0)) : [];
      return { [property]: [...(mood.dice.chance(30) ? items.reverse() : items), ...added] };
    },
  };
}

function generateMembers(dice: Dice, depth: number, prefix: string): Member[] {
  return Array.from({ length: 1 + dice.below(4) }, (_, index) => {
    const [property, needed] = [`${prefix}${index}`, dice.chance(40)];
    const common = { nullable: dice.chance(25) };
    const kind = dice.below(depth < 2 ? 12 : 8);
    const member =
      kind < 6
        ? valueMember(dice, property, common)
        : kind === 6
          ? aggregateMember(property, common)
          : kind === 7
            ? flatMember(dice, property, {})
            : relationMember(dice, property, common, depth);
    return { ...member, needed, declarations: [...member.declarations, ...(needed ? [Enforce()] : [])] };
  });
}

function modelOf(target: any, members: Member[], options: object = {}, inherited: Member[] = []): Model {
  defineSchema(
    target,
    Object.fromEntries(members.map(({ property, declarations }) => [property, declarations])) as any,
    options,
  );
  const all = [...inherited, ...members];
  const extra = ({ dice, faults }: Mood) => (dice.chance(faults) ? { extra: 1 } : {});
  return {
    target,
    data: (mood) =>
      Object.assign(
        extra(mood),
        ...all.filter(({ needed }) => needed || mood.dice.chance(70)).map(({ make }) => make(mood)),
      ),
    patch: (mood, instance) =>
      Object.assign(
        extra(mood),
        ...all
          .filter(() => mood.dice.chance(50))
          .map(({ make, patch, property }) => (patch ? patch(mood, instance[property]) : make(mood))),
      ),
  };
}

const KEY: Member = { property: 'id', declarations: [Field('integer')], needed: false, make: () => ({}) };

function restMember(dice: Dice): Member {
  const [type, samples] = dice.pick<[any, unknown[]]>([
    [undefined, [1, null, { a: ['b'] }]],
    ['bigint', [1, '2']],
  ]);
  const entry = (mood: Mood, index: number) => [`other${index}`, spoilt(mood, () => mood.dice.pick(samples))];
  return {
    property: 'others',
    declarations: [Rest(type)],
    needed: false,
    make: (mood) => Object.fromEntries(mood.dice.several(2, (index) => entry(mood, index))),
  };
}

function variantModel(dice: Dice, depth: number): Model {
  class Base {}
  const shared = [KEY, ...generateMembers(dice, depth, 'shared')];
  const variants = { a: class First extends Base {}, b: class Second extends Base {} };
  modelOf(Base, shared, {
    discriminator: { field: 'kind', variants: { a: () => variants.a, b: () => variants.b } },
  });
  const models = {
    a: modelOf(variants.a, generateMembers(dice, depth, 'a'), {}, shared),
    b: modelOf(variants.b, generateMembers(dice, depth, 'b'), {}, shared),
  };
  return {
    target: Base,
    data(mood) {
      const kind = mood.dice.pick(['a', 'b'] as const);
      return { ...models[kind].data(mood), kind: spoilt(mood, () => kind) };
    },
    patch: (mood, instance) => models[instance.kind].patch(mood, instance),
  };
}

export function generateModel(dice: Dice, depth = 0): Model {
  class Generated {
    declare field0: unknown;

    notTheFirstWord() {
      return this.field0 !== 'never' && this.field0 !== 'x';
    }
  }
  if (dice.chance(25))
    Check({ path: 'field0' })(Generated.prototype, 'notTheFirstWord', {
      value: Generated.prototype.notTheFirstWord,
    });
  const members = [KEY, ...generateMembers(dice, depth, 'field')];
  // Only in children, since tests rely on the root dropping a key that it does not know.
  if (depth > 0 && dice.chance(25)) return modelOf(Generated, [...members, restMember(dice)]);
  return modelOf(Generated, members, {
    unknownKeys: dice.pick(['strip', 'strip', 'error']),
  });
}

/** Checks a property on `classes` generated classes, `rounds` times each. A failure names the seed of its class. */
export function forModels(
  seed: number,
  classes: number,
  rounds: number,
  check: (model: Model, dice: Dice) => void,
) {
  const property = fc.property(fc.noBias(fc.nat()), (classSeed) => {
    const dice = new Dice(classSeed);
    const model = generateModel(dice);
    for (let round = 0; round < rounds; round++) check(model, dice);
  });
  fc.assert(property, { seed, numRuns: classes, endOnFailure: true });
}

const prototypes = new Map<unknown, number>();

/** A value's whole structure as text: prototypes, key order, and undefined against absent. */
export function anatomy(value: unknown): string {
  if (typeof value !== 'object' || value === null) return `${typeof value}(${String(value)})`;
  if (value instanceof Date) return `Date(${value.getTime()})`;
  if (value instanceof Blob) return `Blob(${(value as File).name}, ${value.type}, ${value.size})`;
  const prototype = Object.getPrototypeOf(value);
  if (!prototypes.has(prototype)) prototypes.set(prototype, prototypes.size);
  const entries = value instanceof Map || value instanceof Set ? [...value.entries()] : Object.entries(value);
  return `${prototype?.constructor.name}#${prototypes.get(prototype)} {${entries.map(([key, item]) => `${anatomy(key)}: ${anatomy(item)}`).join(', ')}}`;
}
