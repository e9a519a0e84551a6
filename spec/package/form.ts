import assert from 'node:assert/strict';
import { once as event } from 'node:events';
import { cpSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { test } from 'node:test';
import { visit } from './chromium';
import { run, write } from './shell';
import { binary, CHECKOUT, consumer } from './workspace';

interface Order {
  readonly address: object;
  readonly lines: readonly object[];
  readonly receipt?: File;
}

/** Fills in the example's own page, in a frame, and reports what it shows after each post. */
const DRIVER = `<!doctype html><meta charset="utf-8"><iframe></iframe><script type="module">
  const frame = document.querySelector('iframe');
  const loaded = (act) => new Promise((resolve) => { frame.onload = resolve; act(); });
  const find = (selector) => frame.contentDocument.querySelector(selector);
  const input = (name) => find('[name="' + name + '"]');
  const type = (values) => Object.entries(values).forEach(([name, value]) => (input(name).value = value));
  const choose = (file) => {
    const transfer = new DataTransfer();
    transfer.items.add(file);
    input('receipt').files = transfer.files;
  };
  const post = (path, body) => fetch(path, { method: 'POST', body: JSON.stringify(body) });
  const save = async () => {
    await loaded(() => find('#save').click());
    const issues = [...frame.contentDocument.querySelectorAll('strong')];
    await post('/shown', Object.fromEntries(issues.map((issue) => [issue.previousElementSibling?.name, issue.textContent])));
  };
  try {
    await loaded(() => (frame.src = '/'));
    find('#add').click();
    for (const name of ['express', 'lines.0.gift', 'lines.1._delete', 'lines.2.gift']) input(name).click();
    type({ 'address.city': 'Orléans', 'address.postcode': '45', 'lines.0.quantity': 'two', 'lines.2.product': '"Mate" <b>', 'lines.2.quantity': '0' });
    choose(new File(['text'], 'notes.txt', { type: 'text/plain' }));
    await save();

    type({ 'address.postcode': '45000', 'lines.0.quantity': '5', 'lines.2.quantity': '3' });
    choose(new File(['%PDF'], 'receipt.pdf', { type: 'application/pdf' }));
    await save();

    await save();
    await post('/done', null);
  } catch (error) {
    await post('/done', String(error));
  }
</script>`;

/** The example, compiled against the installed package. */
function loadExample(): { order: Order; listener: RequestListener } {
  const folder = join(consumer(), 'form');
  cpSync(join(CHECKOUT, 'docs/examples/form'), folder, { recursive: true });
  write(join(folder, 'tsconfig.json'), {
    compilerOptions: {
      strict: true,
      target: 'ES2022',
      lib: ['ES2023', 'ESNext.Decorators'],
      module: 'Node16',
      types: ['node'],
      typeRoots: [join(CHECKOUT, 'node_modules/@types')],
      skipLibCheck: true,
    },
  });
  run(folder, binary('tsc'));
  const load = createRequire(join(folder, 'main.js'));
  const order = (load('./order') as { sampleOrder(): Order }).sampleOrder();
  return {
    order,
    listener: (load('./app') as { orderForm(order: Order): RequestListener }).orderForm(order),
  };
}

function stateOf(order: Order): unknown {
  return JSON.parse(JSON.stringify({ ...order, receipt: order.receipt?.name }));
}

export function checkForm(): void {
  void test('the form example shows issues beside their fields, and a good post changes the instance', async () => {
    const { order, listener } = loadExample();
    const [before, firstLine] = [stateOf(order), order.lines[0]];
    const posts: { issues: unknown; state: unknown }[] = [];
    const server = createServer().listen(0, '127.0.0.1');
    const done = new Promise((resolve) =>
      server.on('request', (request, response) => {
        if (request.url === '/driver') response.writeHead(200, { 'content-type': 'text/html' }).end(DRIVER);
        else if (request.url === '/done') resolve(json(request).finally(() => response.end()));
        else if (request.url !== '/shown') listener(request, response);
        else
          void json(request)
            .then((issues) => posts.push({ issues, state: stateOf(order) }))
            .finally(() => response.end());
      }),
    );
    await event(server, 'listening');
    try {
      assert.equal(
        await visit(`http://127.0.0.1:${(server.address() as AddressInfo).port}/driver`, done),
        null,
      );
    } finally {
      server.close().closeAllConnections();
    }

    const [bad, good, unchanged] = posts;
    assert.deepEqual(bad, {
      issues: {
        'address.postcode': 'must be five digits',
        'lines.0.quantity': 'must be an integer',
        'lines.2.quantity': 'must be at least 1',
        receipt: 'must be a file of type image/* or application/pdf',
      },
      state: before,
    });
    assert.deepEqual(good, {
      issues: {},
      state: {
        express: false,
        address: { city: 'Orléans', postcode: '45000' },
        lines: [
          { id: 1, product: 'Tea', quantity: 5, gift: false },
          { id: 3, product: '"Mate" <b>', quantity: 3, gift: true },
        ],
        receipt: 'receipt.pdf',
      },
    });
    // Saved again with no file chosen, the order keeps the one that it has.
    assert.deepEqual(unchanged, good);
    assert.equal(order.lines[0], firstLine);
    assert.equal(await order.receipt?.text(), '%PDF');
  });
}
