// Generated DTOs, before and after the command, through the real ValidationPipe and ClassSerializerInterceptor.
import { BadRequestException, ClassSerializerInterceptor, ValidationPipe } from '@nestjs/common';
import { Morph } from 'class-morph';
import { MorphPipe } from 'class-morph/nestjs';
import { lastValueFrom, of } from 'rxjs';
import { familyOf, JUNK, type Pick, picker, type Property, SHARED } from './support/generate';
import { loader, Project, typeErrorsIn } from './support/project';

const FAMILIES = Number(process.env.FAMILIES ?? 40);
const SEED = Number(process.env.SEED ?? 1);
const BODIES = 40;

const families = Array.from({ length: FAMILIES }, (_, index) => familyOf(picker(SEED * 1000 + index)));
const before = {
  'shared.ts': SHARED,
  ...Object.fromEntries(families.map(({ source }, index) => [`${index}.ts`, source])),
};
const project = new Project(before);
const { out } = project.migrate();
const after = project.sources;
const [loadOld, loadNew] = [before, after].map(loader);
const all = families.flatMap(({ classes }, index) =>
  [...classes].map(([name, properties]) => ({ file: `${index}.ts`, index, name, properties })),
);
const moved = all
  .filter(({ properties }) => properties.some(({ source }) => source.includes('@')))
  .filter(({ index, name }) => !new RegExp(`/${index}\\.ts:\\d+: ${name}:`).test(out));

const REFUSED = Symbol('refused');

async function through(pipe: any, metatype: unknown, body: object) {
  try {
    return await pipe.transform(structuredClone(body), { type: 'body', metatype });
  } catch (error) {
    // The old pipe answers with a 500 where a @Transform throws.
    if (error instanceof BadRequestException || pipe instanceof ValidationPipe) return REFUSED;
    throw error;
  }
}

/** As JSON, with the classes of the instances. */
function shown(value: unknown): any {
  const withClass = (_: string, item: any) =>
    item && typeof item === 'object' && !Array.isArray(item)
      ? { ...item, class: item.constructor.name }
      : item;
  return JSON.parse(JSON.stringify(value, withClass));
}

function bodyOf(properties: readonly Property[], pick: Pick, junk: number) {
  const body: Record<string, unknown> = { stranger: 1 };
  for (const { keys, kind } of properties) {
    const value =
      pick([...Array<number>(6).keys()]) < junk ? pick(JUNK) : pick([...kind.good, ...kind.good, undefined]);
    if (value !== undefined) for (const key of keys) body[key] = value;
  }
  return body;
}

function eachClass(
  check: (
    old: any,
    made: any,
    properties: readonly Property[],
    pick: Pick,
    source: string,
    file: string,
  ) => Promise<void>,
) {
  return async () => {
    for (const { file, index, name, properties } of moved) {
      const source = `${name} in\n${before[file].slice(before[file].indexOf('export class Base'))}`;
      await check(loadOld(file)[name], loadNew(file)[name], properties, picker(index), source, file);
    }
  };
}

const oldPipe = new ValidationPipe({ whitelist: true, transform: true });
const newPipe = new MorphPipe();

it('moves nearly all of them, and finds nothing to do a second time', () => {
  expect(moved.length / all.length).toBeGreaterThan(0.85);
  expect(out).toMatch(/Moved \d+ classes/);
  expect(project.migrate().out).toContain('Nothing to move.');
  expect(project.sources).toEqual(after);
});

it('writes code that compiles', () => expect(typeErrorsIn(project)).toEqual([]));

it(
  'accepts nothing that was refused, and lets in no property that was stripped',
  eachClass(async (old, made, properties, pick, source) => {
    for (let count = 0; count < BODIES; count++) {
      const body = bodyOf(properties, pick, 1 + (count % 2));
      const [was, is] = [await through(oldPipe, old, body), await through(newPipe, made, body)];
      if (is === REFUSED) continue;
      if (was === REFUSED) throw new Error(`${JSON.stringify(body)} is accepted by ${source}`);
      const initial = new made();
      const gained = Object.keys(shown(is)).filter(
        (key) => !(key in shown(was)) && initial[key] === undefined,
      );
      if (gained.length > 0) throw new Error(`${JSON.stringify(body)} sets ${gained} of ${source}`);
    }
  }),
  120_000,
);

it('gives equal values for good bodies', async () => {
  let accepted = 0;
  await eachClass(async (old, made, properties, pick, source) => {
    for (let count = 0; count < BODIES / 2; count++) {
      const body = bodyOf(properties, pick, 0);
      const was = await through(oldPipe, old, body);
      // The manual lists null in a patch among what is newly refused.
      if (was === REFUSED || (/^Derived/.test(source) && Object.values(body).includes(null))) continue;
      // Under a false @ValidateIf, whitelist does not look into a child. Morph does.
      if (JSON.stringify(was).includes('"other"')) continue;
      const is = await through(newPipe, made, body);
      expect([source, body, is === REFUSED ? 'refused' : shown(is)]).toEqual([source, body, shown(was)]);
      accepted++;
    }
  })();
  expect(accepted).toBeGreaterThan(FAMILIES * 15);
});

it(
  'sends what was sent, and nothing that was hidden',
  eachClass(async (old, made, properties, _, source, file) => {
    for (const groups of [undefined, ['admin']]) {
      const fill = (target: any, { Child, Plain }: any) => {
        const child = (made = Child) => Object.assign(new made(), { city: 'Oslo', secret: 'hidden' });
        const held = {
          Child: child(),
          Plain: child(Plain),
          'Child[]': [child()],
          Date: new Date(0),
          number: 4,
          'number[]': [4],
          'string[]': ['a'],
          boolean: true,
        };
        const values = properties.map(({ name, kind }) => [
          name,
          held[kind.type] ?? (kind.type === 'string' ? 'text' : kind.good[0]),
        ]);
        return Object.assign(new target(), Object.fromEntries(values));
      };
      const interceptor = new ClassSerializerInterceptor({ getAllAndOverride: () => ({ groups }) });
      const context: any = { getHandler() {}, getClass() {} };
      const instance = fill(old, loadOld(file));
      const was = await lastValueFrom(await interceptor.intercept(context, { handle: () => of(instance) }));
      const is = Morph.dump(fill(made, loadNew(file)), { groups });
      expect([source, shown(is)]).toEqual([source, shown(was)]);
    }
  }),
  120_000,
);
