import { asForm, type Form } from '../../sources/form';
import { type Dictionary, isObject, isPlainObject } from '../../values/objects';
import { common } from '../nest';

// A pipe gets a body that the platform has parsed, and is not told from what. The handler's innermost interceptor has the
// request, and runs after any that parses an upload, so it looks at the content type.

const FORM_TYPE = /^(?:application\/x-www-form-urlencoded|multipart\/form-data)\b/i;
/** Deeper than a form parser nests. Fastify's multipart fields refer to each other without end. */
const DEEPEST_KEY = 32;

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

/** Enters a value under its form key. False if no form could have sent it, so that other code has been at work on it. */
function flatten(value: unknown, key: string, into: Dictionary, depth: number): boolean {
  const isText = (item: unknown): boolean => typeof item === 'string';
  const members = Array.isArray(value) || isPlainObject(value) ? Object.entries(value) : [];
  if (isText(value)) into[key] = value;
  else if (members.length === 0 || depth > DEEPEST_KEY) return false;
  else if (Array.isArray(value) && value.every(isText)) into[key.endsWith('[]') ? key : `${key}[]`] = value;
  else return members.every(([name, member]) => flatten(member, `${key}[${name}]`, into, depth + 1));
  return true;
}

/** A form's body as the form that it was, so that its checkboxes, blanks and dotted keys are understood. */
export function formOf(body: unknown): Form | undefined {
  if (!formBodies.has(body as object)) return undefined;
  const flat = Object.create(null) as Dictionary;
  const isWhole = Object.entries(body as object).every(([key, value]) => flatten(value, key, flat, 1));
  return isWhole ? asForm(flat) : undefined;
}
