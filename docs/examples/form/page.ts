import type { Order } from './order';

/** What the inputs show, by name: the order as it is, or what was posted. */
type Values = Pick<FormData, 'get' | 'has'>;

/** What `byPath` gives. The inputs are named by the same dotted paths. */
type Messages = Readonly<Record<string, readonly string[]>>;

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function valuesOf({ express, address, lines }: Order): Values {
  const values = new FormData();
  const put = (name: string, value: unknown): void => {
    if (value !== false) values.set(name, String(value));
  };
  put('express', express);
  for (const [key, value] of Object.entries(address)) put(`address.${key}`, value);
  lines.forEach((line, index) => {
    for (const [key, value] of Object.entries(line)) put(`lines.${index}.${key}`, value);
  });
  return values;
}

const ADD_LINE = `
  const lines = document.querySelector('#lines');
  document.querySelector('#add').onclick = () =>
    lines.insertAdjacentHTML('beforeend', document.querySelector('template').innerHTML.replaceAll('INDEX', lines.children.length));
`;

export function page(order: Order, values: Values, messages: Messages = {}): string {
  const unshown = new Map(Object.entries(messages));
  const value = (name: string): string => {
    const given = values.get(name);
    return `value="${typeof given === 'string' ? escape(given) : ''}"`;
  };
  const input = (label: string, name: string, attributes: string = value(name)): string => {
    const issues = unshown.get(name)?.join(', ');
    unshown.delete(name);
    return `<label>${label} <input name="${name}" ${attributes}>${issues ? `<strong>${escape(issues)}</strong>` : ''}</label>`;
  };
  const checkbox = (label: string, name: string): string =>
    input(label, name, `type="checkbox"${values.has(name) ? ' checked' : ''}`);
  // A blank id marks a new line.
  const line = (path: string): string => `<p>
    <input type="hidden" name="${path}.id" ${value(`${path}.id`)}>
    ${input('Product', `${path}.product`)} ${input('Quantity', `${path}.quantity`)}
    ${checkbox('Gift', `${path}.gift`)} ${checkbox('Remove', `${path}._delete`)}
  </p>`;
  const lines: string[] = [];
  while (values.has(`lines.${lines.length}.id`)) lines.push(line(`lines.${lines.length}`));

  const form = `<form method="post" enctype="multipart/form-data">
    <p>${input('City', 'address.city')} ${input('Postcode', 'address.postcode')} ${checkbox('Express', 'express')}</p>
    <div id="lines">${lines.join('')}</div>
    <template>${line('lines.INDEX')}</template>
    <p><button type="button" id="add">Add a line</button></p>
    <p>${input(`Receipt (${escape(order.receipt?.name ?? 'none yet')})`, 'receipt', 'type="file"')}</p>
    <button id="save">Save</button>
  </form>`;
  // An issue may belong to no input, as when a line has been removed in another tab.
  const others = [...unshown].map(
    ([path, issues]) => `<p><strong>${escape(`${path} ${issues.join(', ')}`)}</strong></p>`,
  );
  return `<!doctype html>
    <html lang="en"><meta charset="utf-8"><title>Order</title>
    <style>strong { color: #b00020; margin: 0 0.5em }</style>
    <h1>Order</h1>${others.join('')}${form}<script>${ADD_LINE}</script>`;
}
