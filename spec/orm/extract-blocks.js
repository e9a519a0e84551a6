// Writes each titled block of a page to a file of that name, so that the tests run the very code that readers see.
const { mkdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const [page, folder] = process.argv.slice(2);

mkdirSync(folder, { recursive: true });
for (const [, title, code] of readFileSync(page, 'utf8').matchAll(/^```ts title="(.+)"\n([^]*?)^```/gm)) {
  writeFileSync(join(folder, title), code, { flag: 'wx' });
}
