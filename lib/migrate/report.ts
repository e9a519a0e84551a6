import { relative, sep } from 'node:path';
import { unifiedDiff } from './diff';
import type { Migration } from './migration';
import type { Remark } from './source/project';

const MOVE_WHOLE =
  'A class with any Morph decorator counts as moved. So where an edit is by hand, move that whole class and those tied to it, by the steps in docs/migration.md.';

const INSTALL_MODULE = `Morph classes are checked and hidden by MorphModule, which this project does not import yet. Add it before you run the application:
  imports: [MorphModule.forRoot({ fallback: new ValidationPipe(yourOptions), wording: 'class-validator' })]`;

function pathOf(file: string): string {
  return relative(process.cwd(), file).replaceAll(sep, '/');
}

function counted(count: number, one: string, many: string): string {
  return `${count} ${count === 1 ? one : many}`;
}

export function describeRemark({ file, line, text }: Remark): string {
  return `${pathOf(file)}:${line}: ${text}`;
}

export function diffOf({ changes }: Migration): string {
  return changes.map(({ file, before, after }) => unifiedDiff(pathOf(file), before, after)).join('');
}

export function summaryOf(
  { changes, moved, left, steps, needsModule }: Migration,
  isWritten: boolean,
): string {
  const [classes, files] = [
    counted(moved.length, 'class', 'classes'),
    counted(changes.length, 'file', 'files'),
  ];
  const outcome =
    changes.length === 0
      ? 'Nothing to move.'
      : isWritten
        ? `Moved ${classes} in ${files}.`
        : `Would move ${classes} in ${files}. Add --write to change them.`;
  const sections = [
    left.length > 0 &&
      ['Left for the fallback:', ...left.map((each) => `  ${describeRemark(each)}\n    ${each.edit}`)].join(
        '\n',
      ),
    left.some(({ edit }) => edit.includes('by hand')) && MOVE_WHOLE,
    steps.length > 0 && ['To do by hand:', ...steps.map((step) => `  ${describeRemark(step)}`)].join('\n'),
    needsModule && INSTALL_MODULE,
    left.length > 0 ? `${outcome} Left ${counted(left.length, 'class', 'classes')}.` : outcome,
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}
