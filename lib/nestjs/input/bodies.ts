import { type Dictionary, isObject } from '../../values/objects';
import { common } from '../nest';

// A pipe gets a body that the platform has parsed, and is not told from what. The handler's innermost interceptor has the
// request, and runs after any that parses an upload, so it looks at the content type.

const FORM_TYPE = /^(?:application\/x-www-form-urlencoded|multipart\/form-data)\b/i;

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
  const hasContent =
    Number(headers['content-length']) > 0 || (type !== '' && headers['transfer-encoding'] !== undefined);
  // A handler may read the parts of an upload by itself.
  if (body !== undefined || /^multipart\//i.test(type) || !hasContent) return;
  throw new common.UnsupportedMediaTypeException(
    `The server has no parser for a body of the type "${type}".`,
  );
}

export function isFormBody(body: unknown): body is Dictionary {
  return formBodies.has(body as object);
}
