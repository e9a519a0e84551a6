import { catchError, type Observable } from 'rxjs';
import { isAboutChanges } from '../changeset/judge';
import { MorphError } from '../issues/errors';
import type { HandlerContext, NextHandler } from './host-types';
import { refuse } from './refusal';
import type { Settings } from './settings';

/**
 * Answers a failed update or changeset as the pipe answers bad input. It is an interceptor and not a filter, so
 * the application's own filters see the same exception in both cases.
 */
export class ChangeErrors {
  constructor(private readonly settings: Settings) {}

  intercept(_: HandlerContext, next: NextHandler<Observable<unknown>>): Observable<unknown> {
    return next.handle().pipe(
      catchError((error: unknown) => {
        if (error instanceof MorphError && isAboutChanges(error))
          return refuse(error.issues, 'body', this.settings);
        throw error;
      }),
    );
  }
}
