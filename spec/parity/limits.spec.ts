import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

describe('input that is meant to exhaust time or memory', () => {
  it('ends in a value or an issue on every verb, under a 512 MB heap', () => {
    const { outputFiles } = buildSync({
      entryPoints: [join(__dirname, '../bench/hostile.ts')],
      tsconfig: join(__dirname, '../tsconfig.json'),
      bundle: true,
      platform: 'node',
      write: false,
    });
    // V8 stops optimising regular expressions in a program that has many, and they then need far more stack.
    const flags = ['--max-old-space-size=512', '--no-regexp-optimization', '-'];
    const output = execFileSync(process.execPath, flags, {
      input: outputFiles[0].text,
      encoding: 'utf8',
    });
    const verbs: Record<string, Record<string, string[]>> = {};
    for (const { input, verb, outcome } of JSON.parse(output))
      ((verbs[input] ??= {})[outcome] ??= []).push(verb);

    const casting = ['cast', 'cast, jit: false', 'castAsync', 'create', 'update', 'merge', 'changeset'];
    const reading = [...casting, 'deepFilter'];
    const refusedAs = (code: string) => ({ [code]: casting, value: ['deepFilter'] });
    expect(verbs).toEqual({
      '100,000 levels': {
        too_deep: [...reading, 'dump', 'toPlain', 'validate', 'fromJson'],
        value: ['diff'],
      },
      '100,000 levels of json': { too_deep: [...reading, 'dump', 'validate'], value: ['toPlain', 'diff'] },
      'a branching cycle': { too_deep: reading, value: ['dump', 'toPlain', 'validate', 'diff'] },
      'a branching cycle in json': { too_deep: reading },
      '30 objects that all know each other': { too_large: ['dump', 'toPlain'], value: ['validate', 'diff'] },
      'a million bad values': {
        too_many_issues: [...casting, 'validate'],
        value: ['deepFilter', 'dump', 'toPlain', 'diff'],
      },
      'a million bad children': refusedAs('too_many_issues'),
      'ten million digits': refusedAs('invalid_type'),
      'ten million digits and a letter': refusedAs('invalid_type'),
      'ten million spaces': refusedAs('invalid_type'),
      'a huge index key': { value: reading },
    });
  }, 120_000);
});
