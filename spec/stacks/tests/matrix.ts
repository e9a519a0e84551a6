// A marker in each kind of hidden field, sent by every way out, past every kind of interceptor, on every transport.
// The control is the same application with classes that Morph does not know, and no MorphModule.
import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import { CLASS_SERIALIZER, COLLECT, WRAP } from '../matrix/interceptors';
import { GLOBAL_LAYOUTS, type Layout, LOCAL_LAYOUT, NO_LOCAL } from '../matrix/layouts';
import { HIDDEN, MORPH_MODEL, OLD_MODEL, VISIBLE } from '../matrix/models';
import { type Cell, survey } from '../matrix/survey';
import { gateway } from '../matrix/transports/gateway';
import { graphql } from '../matrix/transports/graphql';
import { http } from '../matrix/transports/http';
import { tcp } from '../matrix/transports/tcp';
import type { Transport } from '../matrix/transports/transport';

const EVERY_LAYOUT = [LOCAL_LAYOUT, ...GLOBAL_LAYOUTS];

const MATRIX: [Transport, Layout[]][] = [
  [http('Express'), EVERY_LAYOUT],
  [http('Fastify'), EVERY_LAYOUT],
  [gateway, EVERY_LAYOUT],
  [tcp('alone'), EVERY_LAYOUT],
  [tcp('hybrid with inheritAppConfig'), EVERY_LAYOUT],
  // No global interceptor reaches this one.
  [tcp('hybrid without inheritAppConfig'), [LOCAL_LAYOUT]],
  [graphql, EVERY_LAYOUT],
];

const visibleIn = ({ received }: Cell) => VISIBLE.filter((marker) => received.includes(marker));
const hiddenIn = ({ received }: Cell) => [...new Set(received.match(HIDDEN))];

/** `@Serialize(Account)` rightly refuses the envelope of a wrapper inside it. */
function isMisdeclared({ way, local }: Cell) {
  return way.serialize === 'outside' && local.place !== 'class' && local.kinds.includes(WRAP);
}

/** A static global ClassSerializerInterceptor inside Morph's stops start-up. class-serializer.ts follows the remedy. */
function mustNotStart({ global: { place, kinds } }: Cell) {
  return kinds.includes(CLASS_SERIALIZER) && (place === 'later module' || place === 'useGlobalInterceptors');
}

/** Shows the first fault of each way out, since one cause fails hundreds of cells. */
function assertNone(faults: Cell[], explain: (cell: Cell) => string) {
  const lines = [...new Set(faults.map(({ way }) => way))].map((way) => {
    const ofWay = faults.filter((cell) => cell.way === way);
    return `${ofWay.length} like ${ofWay[0].name}\n    ${explain(ofWay[0])}`;
  });
  assert.ok(faults.length === 0, lines.join('\n'));
}

function assertHidden(cells: Cell[]) {
  assertNone(
    cells.filter((cell) => hiddenIn(cell).length > 0),
    (cell) => `sent ${hiddenIn(cell).join(', ')}`,
  );
}

function assertArrive(cells: Cell[], control: Cell[], isRefused: (cell: Cell) => boolean) {
  const lacksSome = (cell: Cell, index: number) =>
    visibleIn(control[index]).some((marker) => !cell.received.includes(marker));
  assertNone(
    cells.filter((cell, index) => !isRefused(cell) && lacksSome(cell, index)),
    (cell) => `sent only ${cell.received}`,
  );
}

for (const [transport, layouts] of MATRIX) {
  describe(`the ways out of ${transport.name}`, () => {
    let control: Cell[];

    before(async () => {
      control = await survey(transport, layouts, OLD_MODEL);
    });

    it('each carry every marker without Morph', () => {
      const direct = control.filter(({ way, global, local }) =>
        way.iterated
          ? global.kinds.length === 0 &&
            local.place === 'method' &&
            local.kinds.length === 1 &&
            local.kinds[0] === COLLECT
          : global.kinds.length === 0 && local === NO_LOCAL,
      );
      assert.equal(direct.length, transport.ways.length);
      assertNone(
        direct.filter((cell) => visibleIn(cell).length < VISIBLE.length || hiddenIn(cell).length < 6),
        (cell) => `sent only ${cell.received}`,
      );
    });

    it('carry what is visible and nothing hidden', async (test) => {
      const cells = await survey(transport, layouts, MORPH_MODEL, {});
      test.diagnostic(`${cells.length} answers`);
      await test.test('nothing hidden', () => assertHidden(cells));
      const isRefused = (cell: Cell) => mustNotStart(cell) || isMisdeclared(cell);
      await test.test('all that is visible', () => assertArrive(cells, control, isRefused));
      await test.test('no start with a misplaced ClassSerializerInterceptor, and with nothing else', () =>
        assertNone(
          cells.filter(
            (cell) => mustNotStart(cell) !== /did not start: ClassSerializerInterceptor/.test(cell.received),
          ),
          (cell) => `sent ${cell.received}`,
        ),
      );
    });

    it('do so under strict', async (test) => {
      const cells = await survey(transport, [LOCAL_LAYOUT], MORPH_MODEL, { strict: true });
      const isRefused = (cell: Cell) => cell.way.foreign === true || isMisdeclared(cell);
      await test.test('nothing hidden', () => assertHidden(cells));
      await test.test('all that is visible', () => assertArrive(cells, control, isRefused));
    });

    it('are not changed by MorphModule in an application with no Morph class', async () => {
      const cells = await survey(transport, layouts, OLD_MODEL, {});
      assertNone(
        cells.filter((cell, index) => cell.received !== control[index].received),
        (cell) => `sent ${cell.received}\n    not  ${control[cells.indexOf(cell)].received}`,
      );
    });
  });
}
