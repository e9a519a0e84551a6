import type { Job, Work } from '../job';

const OTHER_CLASSES = 500;
const COUNTRIES = ['DE', 'FR', 'GB', 'US'];

enum Delivery {
  Standard = 'standard',
  Express = 'express',
}

/** The decorators that tell each mapper what a property is. class-validator's are the same for both. */
interface Mapper {
  value(type: 'string' | 'integer' | 'number' | 'boolean' | 'datetime'): PropertyDecorator;
  texts(): PropertyDecorator;
  one(target: () => new () => object): PropertyDecorator;
  many(target: () => new () => object): PropertyDecorator;
}

async function declareOrder({ value, texts, one, many }: Mapper): Promise<new () => object> {
  const is = await import('class-validator');

  class Customer {
    @value('string') @is.IsString() @is.Length(1, 80) name!: string;
    @value('string') @is.IsEmail() email!: string;
    @value('boolean') @is.IsOptional() @is.IsBoolean() newsletter?: boolean;
  }

  class Address {
    @value('string') @is.IsString() @is.IsNotEmpty() street!: string;
    @value('string') @is.IsString() @is.IsNotEmpty() city!: string;
    @value('string') @is.Matches(/^\d{5}$/) postalCode!: string;
    @value('string') @is.IsISO31661Alpha2() country!: string;
  }

  class Line {
    @value('string') @is.IsString() @is.MinLength(3) sku!: string;
    @value('integer') @is.IsInt() @is.Min(1) @is.Max(999) quantity!: number;
    @value('number') @is.IsNumber() @is.IsPositive() price!: number;
  }

  class Order {
    @value('string') @is.IsUUID() id!: string;
    @value('datetime') @is.IsDate() placedAt!: Date;
    @value('string') @is.IsEnum(Delivery) delivery!: Delivery;
    @value('string') @is.IsOptional() @is.IsString() @is.MaxLength(500) note?: string;
    @texts() @is.IsArray() @is.IsString({ each: true }) tags!: string[];
    @one(() => Customer) @is.IsDefined() @is.ValidateNested() customer!: Customer;
    @one(() => Address) @is.IsDefined() @is.ValidateNested() shipTo!: Address;
    @many(() => Line) @is.ArrayMinSize(1) @is.ValidateNested({ each: true }) lines!: Line[];
  }

  return Order;
}

/** The rest of a large program: classes that are loaded, and have each been used once. */
async function loadOthers(
  { value }: Mapper,
  use: (target: new () => object, data: object) => unknown,
): Promise<void> {
  const is = await import('class-validator');
  for (let count = 0; count < OTHER_CLASSES; count++) {
    class Other {
      @value('string') @is.IsString() @is.MaxLength(80) name!: string;
      @value('integer') @is.IsInt() @is.Min(0) count!: number;
      @value('boolean') @is.IsOptional() @is.IsBoolean() active?: boolean;
    }
    use(Other, { name: 'other', count, active: true });
  }
}

async function withMorph(crowded: boolean): Promise<Work> {
  const { Field, HasMany, HasOne, ListOf, Morph } = await import('class-morph');
  const mapper = { value: Field, texts: () => ListOf('string'), one: HasOne, many: HasMany } as Mapper;
  if (crowded) await loadOthers(mapper, Morph.cast);
  const Order = await declareOrder(mapper);
  return (input: unknown) => Morph.cast(Order, input);
}

/** What Nest's ValidationPipe does with `transform` and `whitelist`, less its promises. */
async function withTransformer(crowded: boolean): Promise<Work> {
  await import('reflect-metadata');
  const { plainToInstance, Type } = await import('class-transformer');
  const { validateSync } = await import('class-validator');
  const unmarked = (): void => {};
  const mapper: Mapper = {
    value: (type) => (type === 'datetime' ? Type(() => Date) : unmarked),
    texts: () => unmarked,
    one: Type,
    many: Type,
  };
  const cast = (target: new () => object, input: unknown): object => {
    const instance = plainToInstance(target, input);
    const errors = validateSync(instance, { whitelist: true });
    if (errors.length > 0) throw new Error(String(errors));
    return instance;
  };
  if (crowded) await loadOthers(mapper, cast);
  const Order = await declareOrder(mapper);
  return (input: unknown) => cast(Order, input);
}

function order(index: number): unknown {
  const body = {
    id: `3f2b8c1e-7a4d-4e6f-9b1a-${index.toString(16).padStart(12, '0')}`,
    placedAt: new Date(Date.UTC(2024, 0, 1, 0, index * 37)).toISOString(),
    delivery: index % 3 === 0 ? Delivery.Express : Delivery.Standard,
    note: index % 2 === 0 ? `Leave it at door ${index}` : undefined,
    tags: ['web', `campaign-${index % 7}`],
    customer: {
      name: `Customer ${index}`,
      email: `customer${index}@example.com`,
      newsletter: index % 4 === 0,
    },
    shipTo: {
      street: `${index + 1} Market Street`,
      city: 'Springfield',
      postalCode: String(10000 + index),
      country: COUNTRIES[index % COUNTRIES.length],
    },
    lines: Array.from({ length: 1 + (index % 5) }, (_, line) => ({
      sku: `SKU-${index}-${line}`,
      quantity: 1 + ((index + line) % 9),
      price: 4.5 + line,
    })),
  };
  return JSON.parse(JSON.stringify(body));
}

const MORPH = 'class-morph';
const PEER = 'class-transformer + class-validator';
const crowded = (name: string): string => `${name}, ${OTHER_CLASSES} other classes`;

export const jobs: Job[] = [
  {
    name: 'class-validator',
    title: "Cast an order of 1 to 5 lines that uses class-validator's decorators",
    inputs: () => Array.from({ length: 200 }, (_, index) => order(index)),
    contenders: {
      [MORPH]: () => withMorph(false),
      [crowded(MORPH)]: () => withMorph(true),
      [PEER]: () => withTransformer(false),
      [crowded(PEER)]: () => withTransformer(true),
    },
    targets: [
      { contender: MORPH, peer: PEER, atMost: 0.1 },
      // Equal work in two processes differs by about a tenth.
      { contender: crowded(MORPH), peer: MORPH, atMost: 1.1 },
    ],
  },
];
