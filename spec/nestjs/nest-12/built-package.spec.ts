import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

// Jest turns Nest 12 into CommonJS. These run on the real ES modules, in Node itself.
const ROOT = resolve(__dirname, '../../..');
let folder: string;

beforeAll(() => {
  mkdirSync(join(ROOT, '.build'), { recursive: true });
  folder = mkdtempSync(join(ROOT, '.build', 'nest-'));
  copyFileSync(join(ROOT, 'package.json'), join(folder, 'package.json'));
  execFileSync(
    process.execPath,
    [require.resolve('rollup/dist/bin/rollup'), '--config', '--silent', '--dir', join(folder, 'dist')],
    { cwd: ROOT },
  );
}, 60_000);
afterAll(() => rmSync(folder, { recursive: true }));

const PROGRAM = `
class Line {}
morph.defineSchema(Line, { quantity: morph.Field('integer', { min: 1 }) });
class Routes {
  add(lines) { return lines; }
}
common.Body(new nestjs.MorphPipe([Line]))(Routes.prototype, 'add', 0);
common.Post()(Routes.prototype, 'add', Object.getOwnPropertyDescriptor(Routes.prototype, 'add'));
common.Controller()(Routes);
class App {}
common.Module({ imports: [nestjs.MorphModule.forRoot()], controllers: [Routes] })(App);
core.NestFactory.create(App, { logger: false, abortOnError: false }).then(async (app) => {
  await app.listen(0, '127.0.0.1');
  for (const body of ['[{"quantity":"2"}]', '[{"quantity":0}]']) {
    const response = await fetch(await app.getUrl(), { method: 'POST', body, headers: { 'content-type': 'application/json' } });
    const sent = await response.json();
    console.log(response.status, JSON.stringify(sent.message ?? sent));
  }
  await app.close();
});`;

const MODULES = Object.entries({
  nestjs: 'class-morph/nestjs',
  morph: 'class-morph',
  common: '@nestjs/common',
  core: '@nestjs/core',
});

test.each([
  ['require', 'main.cjs', MODULES.map(([name, path]) => `const ${name} = require('${path}');`)],
  ['import', 'main.mjs', MODULES.map(([name, path]) => `import * as ${name} from '${path}';`)],
])(
  'the package serves Nest 12 by %s',
  (_, name, imports) => {
    writeFileSync(join(folder, name), [...imports, PROGRAM].join('\n'));
    expect(execFileSync(process.execPath, [name], { cwd: folder, encoding: 'utf8' })).toBe(
      '201 [{"quantity":2}]\n400 ["0.quantity must be at least 1"]\n',
    );
  },
  60_000,
);
