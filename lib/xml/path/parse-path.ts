import { throwSchemaError } from '../../issues/schema-errors';
import { LOCAL_NAME, QUALIFIED_NAME, splitName, type WrittenName } from '../document/names';
import { type Axis, endsAtText, linked, type Path, type Predicate, type Step } from './step';

const SUBSET = `/a/b, ./a, a, ., .., //a, *, @id, text(), *:a, name(), [2], [@rel='self'], [name='x'], [@rel], [name], a | b and boolean(a)`;
const MOST_STEPS = 256;

const SPACE = /[ \t\r\n]*/y;
const NAME = new RegExp(`\\*:${LOCAL_NAME}|${QUALIFIED_NAME}`, 'y');
const ANY_ELEMENT = /\*(?!:)/y;
const NAME_TEST = /name *\( *\)/y;
const [NAME_OF, BOOLEAN_OF] = [/name *\((?! *\))/y, /boolean *\(/y];
const TEXT_TEST = /text *\( *\)/y;
const POSITION = /[1-9]\d*/y;
const LITERAL = /'[^']*'|"[^"]*"/y;

type Unlinked = Omit<Step, 'next'>;

function plainStep(axis: Axis): Unlinked {
  return { axis, deep: false, name: undefined, predicates: [] };
}

class PathParser {
  private at = 0;

  constructor(private readonly text: string) {}

  path(): Path {
    const isTest = this.match(BOOLEAN_OF) !== undefined;
    const branches = [this.branch()];
    while (this.take('|')) branches.push(this.branch());
    if (isTest && !this.take(')')) this.refuse('")"');
    this.skipSpace();
    return this.at === this.text.length
      ? { text: this.text, branches, isTest }
      : this.refuse('the end of the path');
  }

  private branch(): Step {
    if (!this.match(NAME_OF)) return linked(this.steps()) as Step;
    const steps = this.steps();
    if (steps.some(({ axis }) => endsAtText(axis)) || !this.take(')')) this.refuse('")" after an element');
    return linked([...steps, plainStep('name')]) as Step;
  }

  private steps(): Unlinked[] {
    const steps: Unlinked[] = [];
    let separator = this.separator();
    if (separator) steps.push(plainStep('root'));
    do {
      if (steps.length === MOST_STEPS) this.refuse(`no more than ${MOST_STEPS} steps`);
      const step = this.step(separator === '//');
      steps.push(step);
      separator = endsAtText(step.axis) ? undefined : this.separator();
    } while (separator);
    return steps;
  }

  private separator(): string | undefined {
    return ['//', '/'].find((token) => this.take(token));
  }

  private step(deep: boolean): Unlinked {
    if (!deep && this.take('..')) return plainStep('parent');
    if (!deep && this.take('.')) return plainStep('self');
    if (!deep && this.match(NAME_TEST)) return plainStep('name');
    if (this.take('@')) return { ...plainStep('attribute'), deep, name: this.name('a name') };
    const axis = this.match(TEXT_TEST) ? 'text' : 'child';
    const name = axis === 'text' || this.match(ANY_ELEMENT) ? undefined : this.name('a step');
    const predicates: Predicate[] = [];
    while (this.take('[')) {
      predicates.push(this.predicate(axis));
      if (!this.take(']')) this.refuse('"]"');
    }
    return { axis, deep, name, predicates };
  }

  private predicate(axis: Axis): Predicate {
    const position = this.match(POSITION);
    if (position) return { kind: 'position', position: Number(position) };
    if (axis === 'text') this.refuse('a position from 1');
    const kind = this.take('@') ? 'attribute' : 'child';
    const name = this.name(kind === 'child' ? 'a position from 1 or a name' : 'a name');
    if (!this.take('=')) return { kind, name, value: undefined };
    return { kind, name, value: (this.match(LITERAL) ?? this.refuse('text in quotes')).slice(1, -1) };
  }

  private name(expected: string): WrittenName {
    return splitName(this.match(NAME) ?? this.refuse(expected));
  }

  private skipSpace(): void {
    SPACE.lastIndex = this.at;
    SPACE.test(this.text);
    this.at = SPACE.lastIndex;
  }

  private take(token: string): boolean {
    this.skipSpace();
    const found = this.text.startsWith(token, this.at);
    if (found) this.at += token.length;
    return found;
  }

  private match(pattern: RegExp): string | undefined {
    this.skipSpace();
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private refuse(expected: string): never {
    return throwSchemaError(
      `the path ${JSON.stringify(this.text)} is not in the XPath subset: expected ${expected} at character ${this.at + 1}. Use ${SUBSET}.`,
    );
  }
}

/** With `orAttribute`, the name that ends it may be an attribute's too. */
export function parsePath(text: string, orAttribute = false): Path {
  const path = new PathParser(text).path();
  const asMember = (step: Step): Step =>
    step.next ? { ...step, next: asMember(step.next) } : { ...step, axis: 'member' };
  return orAttribute ? { ...path, branches: path.branches.map(asMember) } : path;
}
