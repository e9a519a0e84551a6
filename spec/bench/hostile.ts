// Inputs that are meant to exhaust time or memory. The benchmark times them, and a test checks how each ends.
import { Field, HasMany, HasOne, ListOf, Morph, MorphError } from 'class-morph';

class Node {
  @Field('integer') id?: number;
  @Field('integer') integer?: number;
  @Field('number') number?: number;
  @Field('bigint') bigint?: bigint;
  @Field('decimal', { max: 1 }) decimal?: string;
  @Field('datetime', { format: ['iso', 'unix', 'rfc2822', 'D MMM YYYY'] }) datetime?: Date;
  @Field('time') time?: string;
  @Field('uuid') uuid?: string;
  @Field('boolean') boolean?: boolean;
  @Field('json') json?: unknown;
  @ListOf('integer', { optional: true }) integers?: number[];
  @HasOne(() => Node) next?: Node;
  @HasMany(() => Node, { optional: true }) children?: Node[];
}

const TEXT_FIELDS = ['integer', 'number', 'bigint', 'decimal', 'datetime', 'time', 'uuid', 'boolean'];

function nested(make: () => object): object {
  let node = make();
  for (let level = 0; level < 100_000; level++) node = Object.assign(make(), { next: node });
  return node;
}

function branching(node: object): object {
  return Object.assign(node, { children: [node, node] });
}

function everywhere(text: string): object {
  return Object.fromEntries(TEXT_FIELDS.map((field) => [field, text]));
}

const DATA: Record<string, () => object> = {
  '100,000 levels': () => nested(() => ({})),
  '100,000 levels of json': () => ({ json: nested(() => ({})) }),
  'a branching cycle': () => branching({}),
  'a branching cycle in json': () => ({ json: branching({}) }),
  'a million bad values': () => ({ integers: Array(1e6).fill('x') }),
  'a million bad children': () => ({ children: Array.from({ length: 1e6 }, () => ({ integer: 'x' })) }),
  'ten million digits': () => everywhere('9'.repeat(1e7)),
  'ten million digits and a letter': () => everywhere(`${'9'.repeat(1e7)}x`),
  'ten million spaces': () => everywhere(`1${' '.repeat(1e7)}1`),
  'a huge index key': () => ({ children: { 4294967294: {}, ['9'.repeat(1e7)]: {} } }),
};

const READERS: Record<string, (data: object) => unknown> = {
  cast: (data) => Morph.cast(Node, data),
  'cast, jit: false': (data) => Morph.cast(Node, data, { jit: false }),
  castAsync: (data) => Morph.castAsync(Node, data),
  create: (data) => Morph.create(Node, data),
  update: (data) => Morph.update(new Node(), data),
  merge: (data) => Morph.merge(new Node(), data),
  changeset(data) {
    const changeset = Morph.changeset(Node, data).validateRequired('id', 'children.next.id').put('id', 1);
    changeset.diff();
    return Morph.changeset(new Node(), data).applyAsync();
  },
  deepFilter: (data) => Morph.deepFilter(Node, data),
};

function allAcquainted(): object {
  const nodes = Array.from({ length: 30 }, () => new Node());
  for (const node of nodes) node.children = nodes;
  return nodes[0];
}

const GRAPHS: Record<string, () => object> = {
  '100,000 levels': () => nested(() => new Node()),
  '100,000 levels of json': () => Object.assign(new Node(), { json: nested(() => ({})) }),
  'a branching cycle': () => branching(new Node()),
  '30 objects that all know each other': allAcquainted,
  'a million bad values': () => Object.assign(new Node(), { integers: Array(1e6).fill('x') }),
};

const INSPECTORS: Record<string, (instance: object) => unknown> = {
  dump: (instance) => Morph.dump(instance),
  toPlain: (instance) => Morph.toPlain(instance),
  validate(instance) {
    const issues = Morph.validate(instance);
    if (issues.length > 0) throw new MorphError(issues);
  },
  diff: (instance) => Morph.changeset(instance, { next: {}, children: [], json: 1 }).diff(),
};

export interface Ending {
  readonly input: string;
  readonly verb: string;
  /** `value`, or the code of the last issue. */
  readonly outcome: string;
  readonly milliseconds: number;
}

async function* attempt(inputs: typeof DATA, verbs: typeof READERS): AsyncGenerator<Ending> {
  for (const [input, make] of Object.entries(inputs)) {
    const data = make();
    for (const [verb, call] of Object.entries(verbs)) {
      const start = performance.now();
      let outcome = 'value';
      try {
        await call(data);
      } catch (error) {
        if (!(error instanceof MorphError)) throw error;
        outcome = error.issues[error.issues.length - 1].code;
      }
      yield { input, verb, outcome, milliseconds: performance.now() - start };
    }
  }
}

async function main(): Promise<void> {
  const endings: Ending[] = [];
  const deepText = { '100,000 levels': () => Buffer.from(`${'{"next":'.repeat(1e5)}{}${'}'.repeat(1e5)}`) };
  const fromJson = { fromJson: (bytes: object) => Morph.fromJson(Node, bytes as Buffer) };
  for (const attempts of [attempt(DATA, READERS), attempt(GRAPHS, INSPECTORS), attempt(deepText, fromJson)]) {
    for await (const ending of attempts) endings.push(ending);
  }
  console.log(JSON.stringify(endings));
}

void main();
