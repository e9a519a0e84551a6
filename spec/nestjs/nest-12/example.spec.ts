import { createApp } from '../../../docs/examples/nest/app';
import { refusal, serveApp } from '../support/server';
import { bodyOf, ref, responseOf } from '../support/swagger';

const client = serveApp(() => createApp({ logger: false, abortOnError: false }));

const TEA = { sku: 'tea', quantity: 2, unit_cents: 450 };
const JAM = { sku: 'jam', quantity: 1, unit_cents: 300 };

async function place(customer: string, more = {}) {
  const { status, body } = await client.post('/orders', { customer, lines: [TEA, JAM], ...more });
  expect(status).toBe(201);
  return body;
}
const stored = async ({ id }) => (await client.get(`/orders/${id}`)).body;

test('POST stores an order, and its write-only field never comes back', async () => {
  const order = await place(' Ada ', { id: 999, door_code: '1234', total_cents: 1 });
  expect(order).toEqual({
    id: expect.any(Number),
    customer: 'Ada',
    status: 'open',
    placed_at: expect.stringMatching(/^\d{4}-.*Z$/),
    lines: [
      { ...TEA, id: expect.any(Number), sku: 'TEA' },
      { ...JAM, id: expect.any(Number), sku: 'JAM' },
    ],
    total_cents: 1200,
  });
  expect(order.id).not.toBe(999);
  expect(await stored(order)).toEqual(order);
});

test('POST refuses a bad order with every issue', async () => {
  expect(refusal(await client.post('/orders', { status: 'lost', lines: [{ ...TEA, quantity: 0 }] }))).toEqual(
    ['customer: required', 'status: not_one_of', 'lines.0.quantity: too_small'],
  );
});

test('PATCH changes what it names, and matches lines by id', async () => {
  const order = await place('Grace', { status: 'paid' });
  const jam = order.lines[1];
  await client.send('PATCH', `/orders/${order.id}`, { lines: [{ id: jam.id, quantity: 9 }] });
  expect(await stored(order)).toEqual({ ...order, lines: [{ ...jam, quantity: 9 }], total_cents: 2700 });
});

test("no request can take over another order's line", async () => {
  const [mine, theirs] = [await place('Mine'), await place('Theirs')];
  const lines = [{ ...TEA, id: theirs.lines[0].id, quantity: 99 }];
  const issues = [expect.stringMatching(/^lines\.0.*unknown_child$/)];
  expect(refusal(await client.send('PATCH', `/orders/${mine.id}`, { customer: 'Changed', lines }))).toEqual(
    issues,
  );
  expect(refusal(await client.send('PUT', `/orders/${mine.id}/lines`, lines))).toEqual(issues);
  await place('New', { lines });
  expect([await stored(mine), await stored(theirs)]).toEqual([mine, theirs]);
});

test('PUT takes a list body', async () => {
  const order = await place('Edsger');
  const path = `/orders/${order.id}/lines`;
  expect(refusal(await client.send('PUT', path, [TEA, { ...JAM, unit_cents: -1 }]))).toEqual([
    '1.unit_cents: too_small',
  ]);
  await client.send('PUT', path, [order.lines[0], { ...JAM, sku: 'bun' }]);
  expect((await stored(order)).lines).toEqual([
    order.lines[0],
    { ...JAM, sku: 'BUN', id: expect.any(Number) },
  ]);
});

test('GET filters the list', async () => {
  const [open, shipped] = [await place('Alan'), await place('Alan', { status: 'shipped' })];
  expect((await client.get('/orders?customer=Alan')).body).toEqual([open, shipped]);
  expect((await client.get('/orders?customer=Alan&status=shipped')).body).toEqual([shipped]);
  expect((await client.get('/orders?customer=Alan&limit=1')).body).toEqual([open]);
  expect(refusal(await client.get('/orders?status=lost&limit=0'))).toEqual([
    'status: not_one_of',
    'limit: too_small',
  ]);
  expect(refusal(await client.get('/orders/abc'))).toEqual(['id: invalid_type']);
  expect((await client.get('/orders/0')).status).toBe(404);
});

test('Swagger UI is served, with the order in both directions', async () => {
  expect((await client.get('/docs')).body).toContain('swagger-ui');
  const { paths, components } = (await client.get('/docs-json')).body;
  expect([bodyOf(paths['/orders'].post), responseOf(paths['/orders'].post, 201)]).toEqual([
    ref('OrderInput'),
    ref('Order'),
  ]);
  expect(Object.keys(components.schemas.OrderInput.properties)).toEqual([
    'customer',
    'status',
    'door_code',
    'lines',
  ]);
  expect(Object.keys(components.schemas.Order.properties)).toEqual([
    'id',
    'customer',
    'status',
    'placed_at',
    'lines',
    'total_cents',
  ]);
});
