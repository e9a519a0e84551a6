import type * as TS from 'typescript';
import type { FileEditor } from '../edit/file-editor';
import { findAll, type FunctionNode, hasModifier, isFunction, resultOf, unwrapped } from '../source/syntax';
import { Code, type DecoratorCall } from '../source/values';
import { ts } from '../typescript';

/** The options that do what a function does to text. */
export interface Tidying {
  readonly trim: boolean;
  readonly case: 'lower' | 'upper' | undefined;
  /** It gives null back as it is, as the options do. */
  readonly keepsNull: boolean;
}

const EVERYTHING = ['value', 'key', 'obj', 'type', 'options'];

const CONVERSION =
  /\b(?:Number|parseInt|parseFloat|Boolean|JSON\.parse|isArray|split)\(|newDate\(|^\+|==.true./;
/** Signs that a part of the value is dropped or covered. */
const SHORTENING = /\.(?:slice|substr\w*|replace\w*|join|pop|shift|at|pad\w+|repeat)\(|\[\d|\*|\bMath\./;

/** How a function's body writes each of the parameters that it uses. `undefined` if it may use any. */
function spellingsIn({ parameters: [parameter], body }: FunctionNode): Map<string, string> | undefined {
  if (!parameter) return new Map();
  if (ts.isObjectBindingPattern(parameter.name)) {
    const { elements } = parameter.name;
    if (elements.some(({ dotDotDotToken }) => dotDotDotToken)) return undefined;
    return new Map(
      elements.map(({ propertyName, name }) => [(propertyName ?? name).getText(), name.getText()]),
    );
  }
  const isUse = ({ text, parent }: TS.Identifier, node: TS.Node): boolean =>
    text === parameter.name.getText() && (parent as TS.NamedDeclaration).name !== node;
  const uses = findAll(body as TS.Node, ts.isIdentifier)
    .filter((name) => isUse(name, name))
    .map(({ parent }) => parent);
  return uses.every(ts.isPropertyAccessExpression)
    ? new Map(uses.map((use) => [use.name.text, use.getText()]))
    : undefined;
}

/** One `@Transform`, and the ways to write its function as an option of a field. */
export class Transform {
  /** Missing if the function is not in the project. */
  readonly definition: FunctionNode | undefined;
  private readonly spellings: Map<string, string> | undefined;

  constructor(readonly call: DecoratorCall) {
    const [given] = call.values;
    this.definition = given instanceof Code && isFunction(given.node) ? given.node : undefined;
    this.spellings = this.definition && spellingsIn(this.definition);
  }

  /** The members of class-transformer's parameter that it may use. */
  get uses(): string[] {
    return this.spellings ? [...this.spellings.keys()] : EVERYTHING;
  }

  get tidying(): Tidying | undefined {
    const chain = String.raw`(V(?:\??\.(?:trim|toLowerCase|toUpperCase)\(\))+)`;
    const forms = [`typeofV===?.string.\\?${chain}:V`, `V\\?${chain}:V`, `V&&${chain}`, chain];
    const matches = forms.map((form) => new RegExp(`^${form}$`).exec(this.result ?? ''));
    const position = matches.findIndex(Boolean);
    const calls = matches[position]?.[1];
    if (!calls || this.isPrivateToFile || (calls.includes('Lower') && calls.includes('Upper')))
      return undefined;
    const letters = calls.includes('Lower') ? 'lower' : calls.includes('Upper') ? 'upper' : undefined;
    return { trim: calls.includes('trim'), case: letters, keepsNull: position < forms.length - 1 };
  }

  /** Whether it plainly makes a number, a flag, a date, a list or an object of text, as only input needs. */
  get convertsText(): boolean {
    const text = this.definition?.body?.getText().replace(/\s/g, '') ?? '';
    return CONVERSION.test(text) && !SHORTENING.test(text);
  }

  /** Whether it plainly gives no value for none. */
  get keepsAbsence(): boolean {
    return /^(?:V&&.*|V\?\.[^?|]*|V\?.*:(?:V|undefined)|typeofV===?.(?:string|number).\?.*:V)$/.test(
      this.result ?? '',
    );
  }

  /** Whether it plainly gives a value for none. */
  get fillsAbsence(): boolean {
    const form =
      /^(?:V(?:\?\.[^?|]*)?(?:\?\?|\|\|).*|!!?V|Boolean\(V\)|V[=!]==?(?:null|undefined).*|V\?[^.].*)$/;
    return form.test(this.result ?? '') && !this.keepsAbsence;
  }

  /** Whether it may give `undefined` for a value that was sent. */
  get mayDropValue(): boolean {
    const { definition } = this;
    if (!definition || !resultOf(definition)) return true;
    return /\bundefined\b|\bvoid\b|\]|\.(?:find|get|at|pop|shift)\(/.test(
      resultOf(definition)?.getText() ?? '',
    );
  }

  /** Whether it plainly throws for no value, or gives one that no rule passes. */
  get failsOnAbsence(): boolean {
    return /^(?:(?:Number|parseInt|parseFloat|newDate)\(V(?:,10)?\)|\+V|V\.[^?|]*)$/.test(this.result ?? '');
  }

  /** Whether it looks at no more of the input than the field's own key. */
  readsOnly(key: string): boolean {
    if (!this.spellings || this.uses.includes('options')) return false;
    const [object, name] = ['obj', 'key'].map((each) => this.spellings?.get(each));
    if (!object) return true;
    const own = [`.${key}`, `[${name}]`, `['${key}']`, `["${key}"]`];
    const [, ...afterEach] = (this.definition?.body?.getText() ?? '').split(
      new RegExp(`(?<![\\w$.])${object}(?![\\w$])`),
    );
    return afterEach.every((text) =>
      own.some(
        (start) =>
          text.replace(/^\?\.(?=\[)|^\?/, '').startsWith(start) && !/^[\w$]/.test(text.slice(start.length)),
      ),
    );
  }

  /** The function with one member of its parameter as the parameter, if it is written in place and uses no other. */
  takingOnly(member: 'value' | 'obj', editor: FileEditor): string | undefined {
    const { definition, call } = this;
    const [parameter] = definition?.parameters ?? [];
    if (!definition?.body || unwrapped(call.written[0].node) !== definition || this.isWorthSharing)
      return undefined;
    if (
      parameter &&
      (!ts.isObjectBindingPattern(parameter.name) || /[=[]|:\s*\{/.test(parameter.name.getText()))
    )
      return undefined;
    if (this.uses.some((used) => used !== member)) return undefined;
    const name = this.spellings?.get(member);
    const start = hasModifier(definition, ts.SyntaxKind.AsyncKeyword) ? 'async ' : '';
    const body = editor.code(new Code(definition.body, call.written[0].scope), definition);
    return `${start}(${name ? `${name}: any` : ''}) => ${body}`;
  }

  /** A call of the function as it is. `members` has the source of each member of its parameter. */
  applied(members: Readonly<Record<string, string>>, editor: FileEditor): string {
    const [written] = this.call.written;
    const entries = this.uses.map((name) => (members[name] === name ? name : `${name}: ${members[name]}`));
    const shared = this.isWorthSharing && editor.shared(new Code(unwrapped(written.node), written.scope));
    if (shared) return `${shared}({ ${entries.join(', ')} })`;
    const callee = isFunction(unwrapped(written.node)) ? `(${editor.code(written)})` : editor.code(written);
    return `${callee}({ ${entries.join(', ')} } as any)`;
  }

  /** It has statements, and is written within a composite. */
  private get isWorthSharing(): boolean {
    const { definition, call } = this;
    if (!definition || unwrapped(call.written[0].node) !== definition || resultOf(definition)) return false;
    return ts.findAncestor(definition.parent, ts.isFunctionLike) !== undefined;
  }

  /** Its one expression without white space, with `V` for the value. */
  private get result(): string | undefined {
    const value = this.uses.length === 1 ? this.spellings?.get('value') : undefined;
    const result = value && this.definition && resultOf(this.definition);
    return result ? result.getText().replaceAll(value, 'V').replace(/\s/g, '') : undefined;
  }

  /** To stop calling such a function would leave it unused, which a strict project does not compile. */
  private get isPrivateToFile(): boolean {
    const statement = ts.findAncestor(this.definition, (each) => ts.isSourceFile(each.parent));
    const isNamed = ts.isIdentifier(unwrapped(this.call.written[0].node));
    return (
      isNamed &&
      statement?.getSourceFile() === this.call.node.getSourceFile() &&
      !hasModifier(statement, ts.SyntaxKind.ExportKeyword)
    );
  }
}
