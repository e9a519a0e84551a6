// Compiled in both decorator modes, and never run.
import {
  Aggregate,
  Check,
  defineSchema,
  defineType,
  Enforce,
  Field,
  HasMany,
  HasOne,
  IntersectionType,
  invalid,
  ListOf,
  listOf,
  mapOf,
  Morph,
  OmitType,
  oneOf,
  PartialType,
  PickType,
  Schema,
  setOf,
} from 'class-morph';
import { z } from 'zod';
import { exact } from './exact';

enum Level {
  Low,
  High,
}

enum Colour {
  Red = 'red',
}

class Address {
  @Field('string') city!: string;
}

class Line {
  @Field('integer') quantity!: number;
  total() {
    return this.quantity;
  }
}

const url = defineType({
  name: 'url',
  cast: (raw) => (typeof raw === 'string' ? new URL(raw) : invalid('no')),
  dump: (value) => value.href,
});

@Schema({ naming: 'snake_case', construct: ({ text }) => Object.assign(new Fits(), { text }) })
@Enforce('text', 'optional')
class Fits {
  @Field('string', {
    transform: (text) => text.trim(),
    validate: (text, context: { max: number }) => text.length < context.max,
  })
  text!: string;
  @Enforce() @Field('integer', { nullable: true, default: null }) optional?: number | null;
  @Field(String) narrower!: 'a' | 'b';
  @Field(Number, { default: () => 1 }) wider!: number | string;
  @Field(Date) at!: Date;
  @Field(BigInt) big!: bigint;
  @Field(Boolean) flag!: boolean;
  @Field(oneOf(['a', 'b']), { default: 'a' }) member!: 'a' | 'b';
  @Field(oneOf(Level)) level!: Level;
  @Field(oneOf(Colour), { default: Colour.Red }) colour!: Colour;
  @Field('json', { default: { a: [] } }) json!: { a: number[] };
  @Field('any') anything!: unknown;
  @Field(url, { validate: ({ host }) => host !== '' }) link!: URL;
  @Field(z.string().transform(Number)) standard!: number;
  @Field(mapOf(setOf('date')), { default: new Map() }) map!: Map<string, Set<string>>;
  @Field(listOf(() => Line), { default: [] }) values!: Line[];
  @ListOf('string', { validate: (tag) => tag.length > 1, default: [] }) tags!: readonly string[];
  @HasOne(() => Address, { validate: ({ city }) => city !== '' }) address?: Address | null;
  @HasOne(() => Fits) self?: Fits;
  @HasMany(() => Line, { validate: (lines) => lines.length > 0 }) lines!: Line[];
  @HasMany(() => Line) lazy!: Promise<Line[]>;
  @Aggregate(
    { day: Field('date'), hour: Field('integer', { optional: true }) },
    ({ day, hour }) => day.length + (hour ?? 0),
    { split: (sum) => ({ day: sum.toFixed() }) },
  )
  sum!: number;
  @Aggregate(() => Address, ({ city }) => city) city!: string;
  @Field('string') private hidden!: string;
  @Field('string') get computed() {
    return this.hidden;
  }
  @Check({ path: 'text' }) async check(context: { user: string }) {
    return context.user !== '' || 'no';
  }
}

// @ts-expect-error no such field
@Enforce('nmae')
class DoesNotFit {
  // @ts-expect-error an integer is no string
  @Field('integer') name!: string;
  // @ts-expect-error a date is held as text
  @Field('date') day!: Date;
  // @ts-expect-error other members
  @Field(oneOf(['a', 'b'])) member!: 'c';
  // @ts-expect-error one member too many
  @Field(oneOf(['a', 'b'])) narrow!: 'a';
  // @ts-expect-error a list is no single value
  @ListOf('string') tag!: string;
  // @ts-expect-error other elements
  @ListOf('integer') tags!: string[];
  // @ts-expect-error the wrong class
  @HasMany(() => Address) lines!: Line[];
  // @ts-expect-error one is not many
  @HasOne(() => Line) more!: Line[];
  // @ts-expect-error combine gives a string
  @Aggregate({ day: Field('date') }, ({ day }) => day) at!: Date;
  // @ts-expect-error an unknown option
  @Field('string', { minLenght: 1, trim: true }) misspelt!: string;
  // @ts-expect-error an option of another decorator
  @HasOne(() => Address, { onMissing: 'keep' }) address!: Address;
  // @ts-expect-error a default of another type
  @Field('integer', { default: 'one' }) count!: number;
  // @ts-expect-error an unknown type
  @Field('strng') unknown!: string;
  // @ts-expect-error not a verdict
  @Check() check() {
    return 5;
  }
}

const Reading = defineSchema({
  at: [Field('datetime'), Enforce()],
  note: Field('string', { nullable: true }),
  unit: Field(oneOf(['c', 'f']), { default: 'c' }),
  tags: ListOf('string'),
  lines: HasMany(() => Line, { optional: true }),
});
exact<{ at: Date; note?: string | null; unit: 'c' | 'f'; tags: string[]; lines?: Line[] }>()(
  Morph.cast(Reading, {}),
);

// @ts-expect-error no such property
defineSchema(Address, { town: Field('string') });

class Patch extends PartialType(Fits) {}
exact<number | undefined>()(Morph.cast(Patch, {}).lines?.[0].quantity);
exact<Date | undefined>()(Morph.cast(Patch, {}).self?.at);
exact<Pick<Fits, 'text'>>()(Morph.cast(PickType(Fits, ['text']), {}));
exact<number>()(Morph.cast(IntersectionType(Address, Line), {}).quantity);
// @ts-expect-error omitted
void Morph.cast(OmitType(Fits, ['text']), {}).text;
// @ts-expect-error a derived class has no methods
void Morph.cast(OmitType(Line, []), {}).total;
// @ts-expect-error no such field
PickType(Address, ['town']);
