import { once } from 'node:events';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { defineSchema, Field, type Issue } from 'class-morph';
import { parseCsv, streamCsv } from 'class-morph/csv';
import { mistakeOf } from '../support/issues';
import { collect, PEOPLE, Person, placed, rejection } from './support';

const BYTES = Buffer.from('name,age,role\r\nZoë,31,admin\r\nBo,4,guest');

/** Sources that never end, each with a way to see whether it was closed. */
const ENDLESS: Record<string, () => [source: any, isClosed: () => boolean]> = {
  'a Node stream'() {
    const stream = new Readable({ read: () => void stream.push('A,1\n') });
    stream.push('name,age\n');
    return [stream, () => stream.destroyed];
  },
  'a web stream'() {
    const cancel = jest.fn();
    const stream = new ReadableStream({
      start: (queue) => queue.enqueue('name,age\n'),
      pull: (queue) => queue.enqueue('A,1\n'),
      cancel,
    });
    return [stream, () => cancel.mock.calls.length === 1 && !stream.locked];
  },
  'an iterable'() {
    let [count, closed] = [0, false];
    const iterator = {
      next: async () => ({ value: count++ ? 'A,1\n' : 'name,age\n' }),
      return: async () => ({ done: (closed = true) }),
    };
    return [{ [Symbol.asyncIterator]: () => iterator }, () => closed];
  },
};

describe('streamCsv', () => {
  it.each([
    ['a Node stream', () => Readable.from([BYTES.subarray(0, 18), BYTES.subarray(18)])],
    ['a web stream', () => new Blob([BYTES]).stream()],
    ['single bytes', () => [...BYTES].map((byte) => Uint8Array.of(byte))],
    ['single characters', () => [...String(BYTES)]],
    ['whole bytes', () => BYTES],
  ])('reads %s', async (_, source) => {
    const people = await collect(streamCsv(Person, source()));
    expect(people).toEqual(PEOPLE);
    expect(people[0]).toBeInstanceOf(Person);
  });

  it('gives each row before it asks for more', async () => {
    const events: string[] = [];
    function* source() {
      for (const line of ['name,age\n', 'A,1\n', 'B,2\n']) yield (events.push(line), Buffer.from(line));
    }
    for await (const { name } of streamCsv(Person, source())) events.push(name);
    expect(events).toEqual(['name,age\n', 'A,1\n', 'A', 'B,2\n', 'B']);
  });

  it('gives the good rows before it throws at the first bad one', async () => {
    const rows = streamCsv(Person, ['name,age\nA,1\nB,x\nC,y']);
    expect((await rows.next()).value).toEqual({ name: 'A', age: 1 });
    expect(placed(await rejection(rows.next()))).toEqual(['3 1.age: invalid_type']);
  });

  it('waits for async rules and for onInvalidRow', async () => {
    const Row = defineSchema({ name: Field('string', { validate: async (name) => name !== 'taken' }) });
    const events: string[] = [];
    const onInvalidRow = async (issues: Issue[]) => {
      await new Promise(setImmediate);
      events.push(...placed(issues));
    };
    for await (const { name } of streamCsv(Row, ['name\na\ntaken\nb'], { onInvalidRow }))
      events.push(name as string);
    expect(events).toEqual(['a', '3 1.name: invalid', 'b']);
  });

  it('is the way to an async onInvalidRow, which parseCsv refuses', () => {
    const onInvalidRow = () => Promise.reject(new Error('unheard'));
    expect(mistakeOf(() => parseCsv(Person, 'name,age\nA,x', { onInvalidRow }))).toMatch(/cannot wait/);
  });

  it('lets a server answer a request that has a bad row', async () => {
    const server = createServer((incoming, response) => {
      collect(streamCsv(Person, incoming)).catch(() => response.writeHead(400).end());
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { port } = server.address() as AddressInfo;
    const upload = request({ host: '127.0.0.1', port, method: 'POST', agent: false });
    try {
      upload.write('name,age\nA,x\n');
      const [{ statusCode }] = await once(upload, 'response');
      expect(statusCode).toBe(400);
    } finally {
      upload.destroy();
      server.close().closeAllConnections();
    }
  });

  it('passes on the error of its source', async () => {
    const source = new Readable({ read: () => void source.destroy(new Error('lost')) });
    await expect(collect(streamCsv(Person, source))).rejects.toThrow('lost');
  });

  it('refuses a wrong call at once', () => {
    expect(mistakeOf(() => streamCsv(Person, null as any))).toMatch(
      /streamCsv needs a stream or an iterable/,
    );
  });

  it('stops a source that has stalled when the signal aborts', async () => {
    const [source, controller] = [new Readable({ read() {} }), new AbortController()];
    const rows = collect(streamCsv(Person, source, { signal: controller.signal }));
    setImmediate(() => controller.abort(new Error('too slow')));
    await expect(rows).rejects.toThrow('too slow');
    expect(source.destroyed).toBe(true);
  });

  describe.each(Object.entries(ENDLESS))('closes %s', (_, open) => {
    it('when the loop is left', async () => {
      const [source, isClosed] = open();
      for await (const person of streamCsv(Person, source)) if (person.age === 1) break;
      expect(isClosed()).toBe(true);
    });

    it('when it is left before the first row', async () => {
      const [source, isClosed] = open();
      await streamCsv(Person, source).return?.();
      expect(isClosed()).toBe(true);
    });

    it('at a bad row', async () => {
      const [source, isClosed] = open();
      const Row = defineSchema({ name: Field('integer') });
      expect(placed(await rejection(collect(streamCsv(Row, source))))).toEqual(['2 0.name: invalid_type']);
      expect(isClosed()).toBe(true);
    });

    it('when the signal aborts', async () => {
      const [[source, isClosed], controller] = [open(), new AbortController()];
      const rows = streamCsv(Person, source, { signal: controller.signal });
      await rows.next();
      controller.abort(new Error('enough'));
      await expect(rows.next()).rejects.toThrow('enough');
      expect(isClosed()).toBe(true);
    });
  });
});
