import type * as TS from 'typescript';

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** What is inserted at a place comes before what replaces the text there. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let [result, copied] = ['', 0];
  for (const edit of edits.toSorted((left, right) => left.start - right.start || left.end - right.end)) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = Math.max(copied, edit.end);
  }
  return result + text.slice(copied);
}

export function insertion(position: number, text: string): Edit {
  return { start: position, end: position, text };
}

export function replacement(node: TS.Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text };
}

/** The white space at the start of a position's line, and whether nothing else comes before the position. */
export function lineAt(text: string, position: number): { indent: string; isFirst: boolean } {
  const before = text.slice(text.lastIndexOf('\n', position - 1) + 1, position);
  const indent = /^[ \t]*/.exec(before)?.[0] ?? '';
  return { indent, isFirst: indent === before };
}

/** Removes a node, and its line if it has that to itself. A comment beside it stays. */
export function removal(node: TS.Node): Edit {
  const { text } = node.getSourceFile();
  const start = node.getStart();
  const [after] = /^[ \t]*(?:\r?\n[ \t]*)?/.exec(text.slice(node.end, node.end + 200)) as RegExpExecArray;
  if (lineAt(text, start).isFirst || !after.includes('\n'))
    return { start, end: node.end + after.length, text: '' };
  return { start: text.slice(0, start).trimEnd().length, end: node.end, text: '' };
}

/** How a file is laid out, so that what is added looks the same. */
export class Layout {
  readonly newline: string;
  readonly indent: string;
  readonly width: number;
  readonly semicolon: string;
  private readonly mark: string;

  constructor(text: string) {
    const lines = text.split('\n');
    this.newline = text.includes('\r\n') ? '\r\n' : '\n';
    this.indent = /^(\t| {2,})[^\s*]/m.exec(text)?.[1] ?? '  ';
    this.width = lines.some((line) => line.length > 82 && !/['"`]|\/\//.test(line)) ? 110 : 80;
    this.mark = /from\s*"/.test(text) ? '"' : "'";
    this.semicolon = /from\s*['"][^'"]*['"]\s*$/m.test(text) && !/['"];/.test(text) ? '' : ';';
  }

  quote(text: string): string {
    const escaped = JSON.stringify(text).slice(1, -1);
    return this.mark === '"' ? `"${escaped}"` : `'${escaped.replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
  }

  key(name: string): string {
    return /^[A-Za-z_$][\w$]*$/.test(name) ? name : this.quote(name);
  }

  /** `start{ a, b }end` on one line if it fits after `indent`, and else an entry to a line. */
  braces(start: string, entries: readonly string[], end: string, indent: string): string {
    const line = `${start}{ ${entries.join(', ')} }${end}`;
    if (!line.includes('\n') && indent.length + line.length <= this.width) return line;
    const inner = this.newline + indent + this.indent;
    return `${start}{${entries.map((entry) => `${inner}${this.shifted(entry, indent + this.indent)},`).join('')}${this.newline}${indent}}${end}`;
  }

  /** Code of several lines, with its last line at `indent`. The lines of a template are its value, and cannot move. */
  shifted(code: string, indent: string): string {
    const [first, ...others] = code.split('\n');
    if (others.length === 0 || /`[^`]*\n[^`]*`/.test(code.replace(/`[^`\n]*`/g, ''))) return code;
    const depths = others.filter((line) => line.trim()).map((line) => line.search(/\S/));
    const closes = /^\s*[})\]]/.test(others.at(-1) as string);
    const moved = others.map((line) =>
      line.trim() ? indent + (closes ? '' : this.indent) + line.slice(Math.min(...depths)) : line,
    );
    return [first, ...moved].join('\n');
  }
}
