import type { Plan } from '../../plan/model';
import { formOf } from '../../plan/parsed-forms';
import type { Form } from '../../sources/form';
import { type Dictionary, isObject } from '../../values/objects';
import { common } from '../nest';
import { type Upload, uploadsOf, withUploads } from './uploads';

// A pipe gets a body that the platform has parsed, and is not told from what. The handler's innermost interceptor has the
// request, and runs after any that parses an upload, so it looks at the content type.

const FORM_TYPE = /^(?:application\/x-www-form-urlencoded|multipart\/form-data)\b/i;

/** The bodies that came from a form, each with the files that came beside it. */
const formBodies = new WeakMap<object, readonly Upload[]>();

interface Request {
  readonly headers?: Readonly<Record<string, string | undefined>>;
  readonly body?: unknown;
}

/** Notes a body that came from a form, and refuses one that no parser has read, which would pass for an empty one. */
export function inspectBody(request: unknown): void {
  const { headers = {}, body } = request as Request;
  const type = headers['content-type'] ?? '';
  if (isObject(body) && FORM_TYPE.test(type)) formBodies.set(body, uploadsOf(request as Dictionary));
  const hasContent =
    Number(headers['content-length']) > 0 || (type !== '' && headers['transfer-encoding'] !== undefined);
  // A handler may read the parts of an upload by itself.
  if (body !== undefined || /^multipart\//i.test(type) || !hasContent) return;
  throw new common.UnsupportedMediaTypeException(
    `The server has no parser for a body of the type "${type}".`,
  );
}

/** The form that a body was parsed from. `undefined` for any other body, and for one that is better refused as it is. */
export function formBehind(body: unknown, plan: Plan): Form | undefined {
  const uploads = formBodies.get(body as object);
  return uploads && formOf(withUploads(body as Dictionary, uploads, plan), plan);
}
