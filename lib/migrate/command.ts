import { accessSync, constants, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import { CommandError } from './errors';
import { type FileChange, planMigration } from './migration';
import { describeRemark, diffOf, summaryOf } from './report';
import { findFiles, openProject } from './source/project';
import { loadTypeScript } from './typescript';

const HELP = `Usage: npx --no class-morph migrate <paths...> [options]

Turns the classes that use class-validator, class-transformer and Nest's mapped
types into Morph classes. It shows the change, and makes it only with --write.

Options:
  --write           Change the files.
  --trial           Keep class-transformer's decorators, so that the old pipe can
                    run beside Morph under the option "compare".
  --project <file>  The tsconfig. By default, the nearest above the first path.
  -h, --help        Show this text.

It exits with 1 if a file cannot be read or written, and with 2 if it cannot run.
`;

/** Fewer files than this are done before anyone wonders. */
const LARGE_TREE = 100;
const PROGRESS_STEPS = 10;

export interface Output {
  out(text: string): void;
  error(text: string): void;
}

function readArguments(parameters: string[]): {
  paths: string[];
  write?: boolean;
  trial?: boolean;
  project?: string;
  help?: boolean;
} {
  const flag = { type: 'boolean' } as const;
  const options = {
    write: flag,
    trial: flag,
    project: { type: 'string' },
    help: { ...flag, short: 'h' },
  } as const;
  try {
    const { values, positionals } = parseArgs({ args: parameters, options, allowPositionals: true });
    const [command, ...paths] = positionals;
    if (values.help || command === 'help') return { paths, help: true };
    if (command !== 'migrate')
      throw new Error(command ? `There is no command "${command}".` : 'Name a command.');
    if (paths.length === 0) throw new Error('Name the files or folders to move, such as src.');
    return { paths, ...values };
  } catch (error) {
    throw new CommandError(`${(error as Error).message}\n\n${HELP.trimEnd()}`);
  }
}

/** Classes are tied across files, so it first makes sure that it may write them all. */
function writeAll(changes: readonly FileChange[]): void {
  for (const { file } of changes) accessSync(file, constants.W_OK);
  // The compiler reads a file without its byte-order mark.
  for (const { file, after } of changes)
    writeFileSync(file, (readFileSync(file, 'utf8').startsWith('\ufeff') ? '\ufeff' : '') + after);
}

function migrate(parameters: string[], output: Output): number {
  const { paths, write = false, trial = false, project: tsconfig, help } = readArguments(parameters);
  if (help) {
    output.out(HELP);
    return 0;
  }
  const files = findFiles(paths);
  loadTypeScript([dirname(files[0]), process.cwd()]);
  const project = openProject(files, tsconfig, (done, total) => {
    if (total >= LARGE_TREE && (done === total || done % Math.ceil(total / PROGRESS_STEPS) === 0))
      output.error(`Read ${done} of ${total} files\n`);
  });
  const migration = planMigration(project, trial);
  if (write) writeAll(migration.changes);
  if (migration.changes.length > 0) output.out(`${diffOf(migration)}\n`);
  for (const remark of migration.broken)
    output.error(`${describeRemark(remark)} The file is left as it is.\n`);
  output.out(summaryOf(migration, write));
  return migration.broken.length > 0 ? 1 : 0;
}

/** Runs `class-morph` with these arguments, and gives its exit code. */
export function runCommand(parameters: string[], output: Output): number {
  try {
    return migrate(parameters, output);
  } catch (error) {
    if (!(error instanceof CommandError) && !(error as NodeJS.ErrnoException).syscall) throw error;
    output.error(`${(error as Error).message}\n`);
    return error instanceof CommandError ? 2 : 1;
  }
}
