import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type * as TS from 'typescript';
import { CommandError } from '../errors';
import { ts } from '../typescript';

/** A place in the user's code, with something to say about it. */
export interface Remark {
  readonly file: string;
  readonly line: number;
  readonly text: string;
}

export interface Project {
  readonly checker: TS.TypeChecker;
  readonly options: TS.CompilerOptions;
  /** All of the project's own code, since a class elsewhere may be tied to one that moves. */
  readonly files: readonly TS.SourceFile[];
  /** Those that the command was given. */
  readonly given: ReadonlySet<TS.SourceFile>;
  /** Those of them that it cannot read, and will not touch. */
  readonly broken: ReadonlyMap<TS.SourceFile, Remark>;
}

const SOURCE_FILE = /(?<!\.d)\.(?:[cm]?ts|tsx)$/;

function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return /^(?:\.|node_modules$)/.test(entry.name) ? [] : filesIn(path);
    return entry.isFile() && SOURCE_FILE.test(entry.name) ? [path] : [];
  });
}

/** The TypeScript files at and below these paths. */
export function findFiles(paths: readonly string[]): string[] {
  const files = paths.flatMap((given) => {
    if (!existsSync(given)) throw new CommandError(`There is no file or folder ${given}.`);
    const path = realpathSync(given);
    const found = statSync(path).isDirectory() ? filesIn(path) : SOURCE_FILE.test(path) ? [path] : [];
    if (found.length === 0) throw new CommandError(`There is no TypeScript source in ${given}.`);
    return found;
  });
  return [...new Set(files)];
}

function textOf({ messageText }: TS.Diagnostic): string {
  return ts.flattenDiagnosticMessageText(messageText, ' ');
}

function readSettings(path: string | undefined): Pick<TS.ParsedCommandLine, 'options' | 'fileNames'> {
  if (!path) return { options: { strict: true, target: ts.ScriptTarget.ES2022 }, fileNames: [] };
  const { config, error } = ts.readConfigFile(path, ts.sys.readFile);
  if (error) throw new CommandError(`${path} cannot be read: ${textOf(error)}`);
  return ts.parseJsonConfigFileContent(config, ts.sys, dirname(resolve(path)));
}

function faultIn(file: TS.SourceFile, program: TS.Program): Remark | undefined {
  const [fault] = program.getSyntacticDiagnostics(file);
  if (fault) {
    const { line } = file.getLineAndCharacterOfPosition(fault.start);
    return { file: file.fileName, line: line + 1, text: textOf(fault) };
  }
  const bytes = readFileSync(file.fileName);
  // Writing it back would change every byte that is not UTF-8.
  return Buffer.from(bytes.toString()).equals(bytes)
    ? undefined
    : { file: file.fileName, line: 1, text: 'The file is not UTF-8.' };
}

export function openProject(
  paths: readonly string[],
  tsconfig: string | undefined,
  onProgress: (done: number, total: number) => void,
): Project {
  const settings = readSettings(tsconfig ?? ts.findConfigFile(dirname(paths[0]), ts.sys.fileExists));
  const options = { ...settings.options, experimentalDecorators: true, noEmit: true, types: [] };
  const roots = new Set([...paths, ...settings.fileNames].map((path) => resolve(path)));
  const host = ts.createCompilerHost(options, true);
  const { getSourceFile } = host;
  let done = 0;
  host.getSourceFile = (name, ...others) => {
    if (roots.has(resolve(name))) onProgress(++done, roots.size);
    return getSourceFile(name, ...others);
  };
  const program = ts.createProgram([...roots], options, host);
  const given = new Set<TS.SourceFile>();
  const broken = new Map<TS.SourceFile, Remark>();
  for (const path of paths) {
    const file = program.getSourceFile(path);
    if (!file) throw new CommandError(`${path} cannot be opened.`);
    const fault = faultIn(file, program);
    given.add(file);
    if (fault) broken.set(file, fault);
  }
  const files = program
    .getSourceFiles()
    .filter(({ isDeclarationFile, fileName }) => !isDeclarationFile && !fileName.endsWith('.json'));
  return { checker: program.getTypeChecker(), options, files, given, broken };
}

export function remarkOn(node: TS.Node, text: string): Remark {
  const file = node.getSourceFile();
  return { file: file.fileName, line: file.getLineAndCharacterOfPosition(node.getStart()).line + 1, text };
}
