import { byPath, Morph } from 'class-morph';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import type { Order } from './order';
import { page, valuesOf } from './page';

/** `maxBytes` judges a file that is in memory already, so the request needs a limit of its own. */
const LARGEST_REQUEST = 10_000_000;

async function formOf(request: IncomingMessage): Promise<FormData> {
  const headers = { 'content-type': request.headers['content-type'] ?? '' };
  return new Response(await buffer(request), { headers }).formData();
}

function send(response: ServerResponse, status: number, html: string): void {
  response.writeHead(status, { 'content-type': 'text/html; charset=utf-8' }).end(html);
}

/** Serves the form of one order, and updates that order with what is posted. */
export function orderForm(order: Order): RequestListener {
  let lastId = Math.max(0, ...order.lines.map(({ id }) => id ?? 0));

  const save = (form: FormData, response: ServerResponse): void => {
    const result = Morph.tryUpdate(order, form);
    // The order is untouched, and the page shows what was typed.
    if (!result.ok) return send(response, 422, page(order, form, byPath(result.issues)));
    // A database would do this.
    for (const line of order.lines) line.id ??= ++lastId;
    response.writeHead(303, { location: '/' }).end();
  };

  return (request, response) => {
    if (request.url !== '/') return send(response, 404, 'There is no such page.');
    if (request.method !== 'POST') return send(response, 200, page(order, valuesOf(order)));
    if (!(Number(request.headers['content-length']) <= LARGEST_REQUEST))
      return send(response, 413, 'The request must state its length, of at most 10 MB.');
    formOf(request).then(
      (form) => save(form, response),
      () => send(response, 400, 'The request is not a form.'),
    );
  };
}
