import type { Issue } from '../issues/issue';
import { messagesIn, toValidationErrors } from '../validation-errors/tree';
import { type common, HttpErrorByCode } from './nest';
import { writeResponse } from './output/response';
import { Settings } from './settings';

const PLAIN = new Settings();

const badInputErrors = new WeakSet<object>();

/** Whether an error is Morph's own answer to bad input. */
export function isBadInputError(error: unknown): error is common.HttpException {
  return badInputErrors.has(error as object);
}

/** `params` may hold what JSON cannot, such as a bigint bound. That must not turn a 400 into a 500. */
function sendable(issue: Issue): unknown {
  return JSON.parse(
    JSON.stringify(writeResponse(issue, PLAIN), (_, value: unknown) =>
      typeof value === 'bigint' ? String(value) : value,
    ),
  );
}

/** Throws the HTTP error for bad input. `whole` is what a message calls the input when its path is empty. */
export async function refuse(issues: Issue[], whole: string, { options }: Settings): Promise<never> {
  const { exceptionFactory, errorHttpStatusCode = 400, wording } = options;
  // Whatever else is wrong, the client has to read the object again first.
  const statusCode = issues.some(({ code }) => code === 'stale') ? 409 : errorHttpStatusCode;
  if (exceptionFactory) throw await exceptionFactory(issues);
  const Exception = HttpErrorByCode[statusCode];
  const exception = new Exception({
    statusCode,
    error: new Exception().message,
    message: wording
      ? messagesIn(toValidationErrors(issues))
      : issues.map(({ path, message }) => `${path.join('.') || whole} ${message}`),
    issues: issues.map(sendable),
  });
  badInputErrors.add(exception);
  throw exception;
}
