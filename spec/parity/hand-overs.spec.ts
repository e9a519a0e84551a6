import * as library from 'class-morph';
import { Check, Enforce, Field, HasMany, HasOne, ListOf, Morph, oneOf } from 'class-morph';
import { IsString, MinLength, ValidateBy } from 'class-validator';
import fc from 'fast-check';

// Generated code hands over to the closures, or to drafts, wherever it meets something that it does not know.
// Whatever the place, the result and the calls of the user's functions must be those of the closures alone.

const closures = Morph.with({ jit: false });
const SEED = { seed: 20261220, numRuns: 400 };

const calls: string[] = [];

/** Answers as the value says: "late" waits and "bad" fails. */
function answer(name: string, value: unknown) {
  calls.push(`${name} ${String(value)}`);
  const verdict = !String(value).includes('bad');
  return String(value).includes('late') ? Promise.resolve(verdict) : verdict;
}
const rule = (name: string) => (value: unknown) => answer(name, value);
const constraint = (name: string, each = false) =>
  ValidateBy({ name, validator: { validate: rule(name) } }, { each });

class Item {
  @Field('string', {
    transform: (text) => (text === 'none' ? null : text.trim()),
    maxLength: 8,
    validate: [rule('first'), rule('second')],
  })
  name?: string;
  @Field('string') @constraint('one') @MinLength(3) @constraint('two') code?: string;
  @ListOf('string') @constraint('each', true) @IsString({ each: true }) tags!: string[];
  @Check() whole() {
    return answer('check', this.name);
  }
}

class Basket {
  @ListOf('string', { validate: rule('note') }) notes!: string[];
  @HasOne(() => Item) best?: Item;
  @HasMany(() => Item, { maxItems: 2 }) items!: Item[];
  @Enforce() @Field('integer') count!: number;
}

const word = fc.constantFrom(
  'fine',
  'fine',
  'fine',
  ' fine ',
  'late',
  'late',
  'late bad',
  'bad',
  'none',
  'far too long',
  'x',
  5,
  null,
);
const some = <Shape extends object>(shape: { [Key in keyof Shape]: fc.Arbitrary<Shape[Key]> }) =>
  fc.record(shape, { requiredKeys: [], noNullPrototype: true });
const few = <Value>(value: fc.Arbitrary<Value>) => fc.array(value, { maxLength: 3 });
const item = some({ name: word, code: word, tags: few(word) });

it('an async cast is the same on both engines', async () => {
  const basket = some({
    notes: few(word),
    best: item,
    items: few(item),
    count: fc.constantFrom(1, 1, 1, 'x'),
  });
  const outcome = async (morph: Morph, target, data, maxIssues) => [
    await morph.tryCastAsync(target, data, { maxIssues }),
    calls.splice(0),
  ];
  await fc.assert(
    fc.asyncProperty(basket, item, fc.constantFrom(1, 2, 100), async (data, single, maxIssues) => {
      expect(await outcome(Morph, Basket, data, maxIssues)).toStrictEqual(
        await outcome(closures, Basket, data, maxIssues),
      );
      expect(await outcome(Morph, Item, single, maxIssues)).toStrictEqual(
        await outcome(closures, Item, single, maxIssues),
      );
    }),
    SEED,
  );
});

class Place {
  @Field('integer', { readOnly: true }) id = 1;
  @Field('string', { minLength: 2, trim: true }) city = 'Rome';
  @HasOne(() => Place) near?: Place;
}

class Stop {
  @Field('number', { min: 0 }) minutes = 1;
}

@Enforce()
class Trip {
  @Field('integer') id = 7;
  @Field(oneOf(['open', 'done'])) state: string = 'open';
  @Field('datetime') at = new Date(0);
  @Field('decimal', { nullable: true }) price: string | null = '1.50';
  @ListOf('string', { maxItems: 2 }) tags = ['a'];
  @HasMany(() => Stop) stops = [new Stop()];
}

class Tour extends Trip {
  @HasOne(() => Place) start = Object.assign(new Place(), { near: new Place() });
}

const anything = fc.constantFrom<unknown>(
  undefined,
  null,
  '',
  ' ',
  'x',
  'done',
  ' Oslo ',
  '1.5',
  1,
  2,
  7,
  -1,
  '1970-01-01',
  new Date(5),
  new Date(NaN),
  ['a'],
  [1],
  {},
);

it('an update is the same with and without drafts', () => {
  const place = some({ id: anything, city: anything, near: some({ city: anything }) });
  const patch = fc.oneof(
    ...['id', 'state', 'at', 'price', 'tags'].map((key) => some({ [key]: anything, start: place })),
  );
  fc.assert(
    fc.property(patch, fc.constantFrom(1, 2, 128), (data, maxDepth) => {
      const [fast, slow] = [new Tour(), new Tour()];
      const { at } = fast;
      expect(Morph.tryUpdate(fast, data, { maxDepth })).toStrictEqual(
        closures.tryUpdate(slow, data, { maxDepth }),
      );
      expect(fast).toStrictEqual(slow);
      expect(fast.at === at).toBe(slow.at.getTime() === 0);
    }),
    SEED,
  );
});

it('an update without drafts is undone if an assignment throws', () => {
  const tour = new Tour();
  Object.freeze(tour.start);
  expect(() => Morph.update(tour, { state: 'done', start: { city: 'Oslo' } })).toThrow(TypeError);
  expect(tour.state).toBe('open');
});

it('validate is the same on both engines', () => {
  const key = fc.constantFrom('id', 'state', 'at', 'price', 'tags', 'stops', 'minutes');
  fc.assert(
    fc.property(key, anything, fc.constantFrom(1, 2), (property, value, maxDepth) => {
      const trip = new Trip();
      trip.stops.push(trip.stops[0]);
      (property === 'minutes' ? trip.stops[0] : trip)[property] = value;
      expect(Morph.validate(trip, { maxDepth })).toStrictEqual(closures.validate(trip, { maxDepth }));
    }),
    SEED,
  );
});

it('every verb is a named export, and `withOptions` gives them with other defaults', () => {
  const verbs = Object.keys(Morph).filter((name) => name !== 'with');
  expect(verbs.filter((name) => typeof library[name] !== 'function')).toEqual([]);
  expect(library.dump(library.update(library.cast(Stop, {}), { minutes: '2' }))).toEqual({ minutes: 2 });
  expect(library.withOptions({ coerce: false }).tryCast(Stop, { minutes: '2' }).ok).toBe(false);
});
