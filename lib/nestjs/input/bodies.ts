import { leavesOf } from '../../plan/forms';
import { childPlan, type Plan, type Step, stepsOfFamily, type ValuePlan } from '../../plan/model';
import { asForm, type Form } from '../../sources/form';
import { type Dictionary, isObject, isPlainObject } from '../../values/objects';
import { common } from '../nest';

// A pipe gets a body that the platform has parsed, and is not told from what. The handler's innermost interceptor has the
// request, and runs after any that parses an upload, so it looks at the content type.

const FORM_TYPE = /^(?:application\/x-www-form-urlencoded|multipart\/form-data)\b/i;
/** Deeper than a form parser nests. */
const DEEPEST_CHILD = 32;

const formBodies = new WeakSet<object>();

interface Request {
  readonly headers?: Readonly<Record<string, string | undefined>>;
  readonly body?: unknown;
}

/** Notes a body that came from a form, and refuses one that no parser has read, which would pass for an empty one. */
export function inspectBody(request: unknown): void {
  const { headers = {}, body } = request as Request;
  const type = headers['content-type'] ?? '';
  if (isObject(body) && FORM_TYPE.test(type)) formBodies.add(body);
  // A handler may read the parts of an upload by itself.
  if (body !== undefined || /^multipart\//i.test(type) || !(Number(headers['content-length']) > 0)) return;
  throw new common.UnsupportedMediaTypeException(
    `The server has no parser for a body of the type "${type}".`,
  );
}

function isText(value: unknown): boolean {
  return typeof value === 'string';
}

/** A field that takes one plain value, and so the last of several. */
function takesOneValue(value: ValuePlan | undefined): boolean {
  return value?.kind === 'scalar' && value.type.pure && !value.parse;
}

/**
 * Turns a parsed body back into form keys, as far as its relations go. Any other value stays as the platform has
 * nested it, since that cannot be undone: its parser closes the gaps between indexes.
 */
class FormKeys {
  readonly flat = Object.create(null) as Dictionary;
  /** The form would be read otherwise than its parsed body, which a program may rely on. */
  differs = false;

  add(plan: Plan, record: Dictionary, above: string | undefined, depth: number): void {
    const steps = leavesOf(stepsOfFamily(plan));
    const stepFor = (name: string): Step | undefined =>
      steps.find(({ names }) => names.some(([first]) => first === name));
    this.differs ||=
      depth > DEEPEST_CHILD || stepsOfFamily(plan).some(({ value }) => value?.kind === 'aggregate');
    for (const [name, value] of this.differs ? [] : Object.entries(record)) {
      const [key, step] = [above === undefined ? name : `${above}[${name}]`, stepFor(name)];
      const [root] = name.split('.');
      // Such a key is no part of the field, as the `go.x` that an image button sends beside `go`.
      const isStray =
        !step && root !== name && (Object.hasOwn(record, root) || takesOneValue(stepFor(root)?.value));
      // The platform has nested a name of several keys already.
      this.differs ||= isStray || !!step?.names.some(({ length }) => length > 1);
      this.addValue(step, value, key, depth);
    }
  }

  private addValue(step: Step | undefined, value: unknown, key: string, depth: number): void {
    const child = step?.relation && !step.value?.parse ? childPlan(step) : undefined;
    const isFilled = (item: unknown): item is Dictionary =>
      isPlainObject(item) && Object.keys(item).length > 0;
    const isRepeated = Array.isArray(value) && value.length > 0 && value.every(isText);
    if (child && !step?.relation?.many && isFilled(value)) this.add(child, value, key, depth + 1);
    else if (
      child &&
      step?.relation?.many &&
      Array.isArray(value) &&
      value.length > 0 &&
      value.every(isFilled)
    )
      value.forEach((item, index) => this.add(child, item, `${key}[${index}]`, depth + 1));
    // `asForm` takes a list for a repeated key.
    else
      this.flat[key] =
        isRepeated && (step ? takesOneValue(step.value) : depth === 1 && /[.[]/.test(key)) ? value : [value];
  }
}

/** A form's body as a form again, so that its checkboxes, blank keys and dotted keys are understood. */
export function formOf(body: unknown, plan: Plan): Form | undefined {
  if (!formBodies.has(body as object)) return undefined;
  const keys = new FormKeys();
  keys.add(plan, body as Dictionary, undefined, 1);
  return keys.differs ? undefined : asForm(keys.flat);
}
