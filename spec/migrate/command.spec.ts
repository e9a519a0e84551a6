import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Project } from './support/project';

const DTO = `import { IsEmail } from 'class-validator';

export class SignUp {
  @IsEmail()
  email: string;
}
`;

const MOVED = `import { IsEmail } from 'class-validator';
import { Enforce, Field, Schema } from 'class-morph';

@Schema({ compat: 'class-validator' })
@Enforce()
export class SignUp {
  @Field('string')
  @IsEmail()
  email: string;
}
`;

it('shows its help', () => {
  for (const parameters of [['--help'], ['migrate', '-h'], ['help']])
    expect(new Project({}).run(...parameters)).toEqual({
      code: 0,
      out: expect.stringMatching(/^Usage: .*--write/s),
      error: '',
    });
});

it.each([
  [[], 'Name a command.'],
  [['move'], 'There is no command "move".'],
  [['migrate'], 'Name the files or folders'],
  [['migrate', 'src', '--wirte'], '--wirte'],
  [['migrate', 'no/such/folder'], 'There is no file or folder no/such/folder.'],
  [['migrate', 'package.json'], 'There is no TypeScript source in package.json.'],
  [['migrate', 'lib/migrate/bin.ts', '--project', 'none.json'], 'none.json cannot be read'],
])('cannot run with %j', (parameters, message) => {
  expect(new Project({}).run(...parameters)).toEqual({
    code: 2,
    out: '',
    error: expect.stringContaining(message),
  });
});

it('changes nothing without --write, and prints a diff that git applies', () => {
  const files = {
    'a.ts': DTO,
    'deep/b.ts': `${'\n// A line.'.repeat(30)}\n${DTO.trimEnd()}`,
    'c.ts': 'export {};',
  };
  const [shown, written] = [new Project(files), new Project(files)];
  const cwd = jest.spyOn(process, 'cwd').mockReturnValue(shown.folder);
  const { code, out } = shown.run('migrate', shown.path());
  cwd.mockRestore();
  expect([code, shown.sources]).toEqual([0, files]);
  expect(out).toMatch(/MorphModule\.forRoot.*Would move 2 classes in 2 files\. Add --write/s);

  expect(written.migrate().out).toMatch(/Moved 2 classes in 2 files\.\n$/);
  expect(written.sources['a.ts']).toBe(MOVED);
  execFileSync('git', ['apply'], {
    cwd: shown.folder,
    input: out.replaceAll(/([ab])\/\S*\/src\//g, '$1/src/'),
  });
  expect(shown.sources).toEqual(written.sources);
});

it('reports a file that it cannot parse or decode, leaves it, and moves the others', () => {
  const project = new Project({ 'good.ts': DTO, 'broken.ts': `${DTO}\nclass {{`, 'latin.ts': '' });
  const latin = Buffer.from(`// Zoë\n${DTO}`, 'latin1');
  writeFileSync(project.path('latin.ts'), latin);
  const { code, error } = project.migrate();
  expect(code).toBe(1);
  expect(error).toMatch(/broken\.ts:8: .* The file is left as it is\./);
  expect(error).toContain('latin.ts:1: The file is not UTF-8.');
  expect(project.sources).toMatchObject({ 'good.ts': MOVED, 'broken.ts': `${DTO}\nclass {{` });
  expect(readFileSync(project.path('latin.ts'))).toEqual(latin);
});

it('keeps comments, line ends, quotes, tabs and a byte-order mark', () => {
  const file = (...lines: string[]) => `\ufeff${lines.join('\r\n')}\r\n`;
  const project = new Project({
    'a.ts': file(
      '// Copyright',
      '',
      'import { Exclude } from "class-transformer"',
      '',
      '/** A user. */',
      'export class User {',
      '\t/** Shown. */',
      '\tname: string // The name',
      '\t@Exclude() // Never sent',
      '\thash: string',
      '}',
    ),
  });
  project.migrate();
  expect(project.sources['a.ts']).toBe(
    file(
      '// Copyright',
      '',
      'import { Field } from "class-morph"',
      '',
      '/** A user. */',
      'export class User {',
      '\t/** Shown. */',
      '\t@Field("string", { readOnly: true })',
      '\tname: string // The name',
      '\t@Field("any", { readOnly: true, writeOnly: true })',
      '\t// Never sent',
      '\thash: string',
      '}',
    ),
  );
});

it.each(['', '.js', '.ts'])('imports a function with the extension that the file uses: "%s"', (extension) => {
  const project = new Project(
    {
      'trim.ts': `import { Transform } from 'class-transformer';
export const Trim = () => Transform(({ value }) => { const text = String(value); return text.trim(); });`,
      'a.ts': `import { Trim } from './trim${extension}';\n${DTO.replace('@IsEmail()', '@Trim() @IsEmail()')}`,
    },
    { module: 'ESNext', moduleResolution: 'bundler', allowImportingTsExtensions: true },
  );
  project.migrate();
  expect(project.sources['a.ts']).toContain(`import { Trim, trimTransform } from './trim${extension}';`);
});

it('shows progress on a large tree only', () => {
  const tree = (length: number) =>
    new Project(Object.fromEntries(Array.from({ length }, (_, index) => [`${index}.ts`, 'export {};'])));
  expect(tree(3).migrate()).toEqual({ code: 0, out: 'Nothing to move.\n', error: '' });
  expect(tree(120).migrate().error).toMatch(/^Read 12 of 120 files\n.*Read 120 of 120 files\n$/s);
});

it('touches no file outside its paths, and leaves what is tied to a class there', () => {
  const files = {
    'base.ts': DTO,
    'sub.ts': "import { SignUp } from './base';\nexport class Sub extends SignUp { a: 1; }",
  };
  const project = new Project(files);
  const { out } = project.run(
    'migrate',
    project.path('base.ts'),
    '--write',
    '--project',
    join(project.folder, 'tsconfig.json'),
  );
  expect(project.sources).toEqual(files);
  expect(out).toMatch(
    /base\.ts:3: SignUp: it is tied to Sub\.\n.*its file is not among the paths\. Add it to them\./,
  );
});
