import type { Job } from '../job';
import { type OrderData, orderData, parsed } from '../order/data';
import { arktype, byHand, morph, sury, transformer, valibot, zod } from '../order/libraries';

const ORDERS = 500;
const BARE_DATE = 'Zod, with a bare new Date';
const TRANSFORMER = 'class-transformer + class-validator';

const order: Job = {
  name: 'order',
  title: 'Cast an order',
  inputs: () => parsed(ORDERS, orderData),
  contenders: {
    Morph() {
      const { Morph, Order } = morph();
      return (data) => Morph.cast(Order, data);
    },
    'Morph, jit: false': () => {
      const { Morph, Order } = morph();
      const closures = Morph.with({ jit: false });
      return (data) => closures.cast(Order, data);
    },
    'hand-written': () => byHand().cast,
    'Zod, compiled': () => {
      const compiled = zod().z.compile(zod().order, { strict: true });
      return (data) => compiled.parse(data);
    },
    Zod() {
      const schema = zod().order;
      return (data) => schema.parse(data);
    },
    [BARE_DATE]() {
      const schema = zod().orderWithBareDate();
      return (data) => schema.parse(data);
    },
    Sury: () => sury().cast,
    Valibot: () => valibot().cast,
    ArkType: () => arktype().stripping.assert,
    'ArkType, keeping unknown keys': () => arktype().keeping.assert,
    [TRANSFORMER]() {
      const { plainToInstance, validated, Order } = transformer();
      return (data: OrderData) => validated(plainToInstance(Order, data));
    },
  },
  targets: [
    { contender: 'Morph', peer: 'Zod, compiled', atMost: 0.7 },
    { contender: 'Morph', peer: 'Sury' },
    { contender: 'Morph', peer: 'hand-written', atMost: 1.25 },
    { contender: 'Morph', peer: TRANSFORMER, atMost: 1 / 150 },
    { contender: 'Morph, jit: false', peer: BARE_DATE, atMost: 0.7 },
  ],
};

function faultyOrder(index: number): unknown {
  const data = orderData(index);
  data.lines[index % 10].quantity = 0;
  return {
    ...data,
    status: 'lost',
    customer: { ...data.customer, address: { ...data.customer.address, zip: index } },
  };
}

type Issues = readonly { readonly path: readonly PropertyKey[]; readonly message: string }[] | undefined;

function readIssues(issues: Issues): (readonly [readonly PropertyKey[], string])[] | undefined {
  return issues?.map(({ path, message }) => [path, message]);
}

const faults: Job = {
  name: 'faults',
  title: 'Cast an order with three faults, and read the issues',
  inputs: () => parsed(ORDERS, faultyOrder),
  contenders: {
    Morph() {
      const { Morph, Order } = morph();
      return (data) => readIssues(Morph.tryCast(Order, data).issues);
    },
    'Zod, compiled': () => {
      const compiled = zod().z.compile(zod().order, { strict: true });
      return (data) => readIssues(compiled.safeParse(data).error?.issues);
    },
  },
  essence: (issues: [unknown, string][]) => issues.map(([path]) => path),
  targets: [{ contender: 'Morph', peer: 'Zod, compiled', atMost: 0.5 }],
};

const options: Job = {
  name: 'options',
  title: 'Cast four fields of the order, with options written inline',
  inputs: () => parsed(ORDERS, orderData),
  contenders: {
    'a class of those fields': () => {
      const { Morph, Summary } = morph();
      return (data) => Morph.cast(Summary, data);
    },
    'only: [...]': () => {
      const { Morph, Order } = morph();
      return (data) => Morph.cast(Order, data, { only: ['id', 'status', 'placedAt', 'customer'] });
    },
    'context, groups and maxDepth': () => {
      const { Morph, Summary } = morph();
      return (data) => Morph.cast(Summary, data, { context: { data }, groups: ['admin'], maxDepth: 16 });
    },
  },
  targets: ['only: [...]', 'context, groups and maxDepth'].map((contender) => ({
    contender,
    peer: 'a class of those fields',
    atMost: 2,
  })),
};

/** Gives each input its own instance, made once, and counts the passes so that every patch really changes it. */
function onInstances<Instance>(
  make: (data: OrderData) => Instance,
  work: (instance: Instance, pass: number, index: number) => unknown,
): (index: number) => unknown {
  const instances = parsed(ORDERS, orderData).map(make);
  const passes = instances.map(() => 0);
  return (index) => work(instances[index], passes[index]++, index);
}

function indexes(): number[] {
  return Array.from({ length: ORDERS }, (_, index) => index);
}

const validate: Job = {
  name: 'validate',
  title: 'Validate an order, beside casting it',
  inputs: indexes,
  contenders: {
    validate() {
      const { Morph, Order } = morph();
      const orders = parsed(ORDERS, orderData).map((data) => Morph.cast(Order, data));
      return (index: number) => Morph.validate(orders[index]);
    },
    cast() {
      const { Morph, Order } = morph();
      const orders = parsed(ORDERS, orderData);
      return (index: number) => Morph.cast(Order, orders[index]);
    },
  },
  // The issues: a cast that returns has found none.
  essence: (result: unknown, contender) => (contender === 'validate' ? result : []),
  targets: [{ contender: 'validate', peer: 'cast', atMost: 1 }],
};

function patches(): (pass: number, index: number) => object {
  const all = [0, 1].map((side) =>
    parsed(ORDERS, (index) => ({
      note: `Note ${side} for ${index}`,
      customer: { name: `Name ${side} of ${index}` },
    })),
  );
  return (pass, index) => all[pass % 2][index];
}

const update: Job = {
  name: 'update',
  title: 'Update two fields of an order, one of them nested',
  inputs: indexes,
  contenders: {
    Morph() {
      const [{ Morph, Order }, patchFor] = [morph(), patches()];
      return onInstances(
        (data) => Morph.cast(Order, data),
        (instance, pass, index) => Morph.update(instance, patchFor(pass, index)),
      );
    },
    'plainToClassFromExist + validateSync': () => {
      const [{ plainToInstance, plainToClassFromExist, validated, Order }, patchFor] = [
        transformer(),
        patches(),
      ];
      return onInstances(
        (data) => plainToInstance(Order, data),
        (instance, pass, index) => validated(plainToClassFromExist(instance, patchFor(pass, index))),
      );
    },
  },
  targets: [{ contender: 'Morph', peer: 'plainToClassFromExist + validateSync', atMost: 1 / 100 }],
};

const dump: Job = {
  name: 'dump',
  title: 'Dump an order',
  inputs: indexes,
  contenders: {
    Morph() {
      const { Morph, Order } = morph();
      return onInstances(
        (data) => Morph.cast(Order, data),
        (instance) => Morph.dump(instance),
      );
    },
    instanceToPlain() {
      const { plainToInstance, instanceToPlain, Order } = transformer();
      return onInstances(
        (data) => plainToInstance(Order, data),
        (instance) => instanceToPlain(instance),
      );
    },
  },
  targets: [{ contender: 'Morph', peer: 'instanceToPlain', atMost: 1 / 30 }],
};

export const jobs: Job[] = [order, faults, options, validate, update, dump];
