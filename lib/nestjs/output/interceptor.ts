import { catchError, map, type Observable } from 'rxjs';
import { checkOptions, within } from '../../issues/mistakes';
import { INTERCEPTOR_OPTIONS } from '../expectations';
import type { HandlerContext, NextHandler } from '../host-types';
import type { MorphInterceptorOptions } from '../options';
import { handleWithRequest } from '../request-context';
import { Settings } from '../settings';
import { writeException } from './exceptions';
import { writeResponse } from './response';
import { keepSettings, settingsOf, writesResponses } from './scope';

/**
 * Dumps the instances that a handler returns, also inside lists and envelopes, so that `writeOnly` and
 * undeclared properties stay on the server. `MorphModule.forRoot()` installs one for the whole application.
 */
export class MorphInterceptor {
  constructor(options: MorphInterceptorOptions = {}) {
    within('MorphInterceptor', () => checkOptions(options, INTERCEPTOR_OPTIONS));
    keepSettings(this, new Settings(options));
  }

  /** Called by Nest around each handler. */
  intercept<Responses>(context: HandlerContext, next: NextHandler<Responses>): Responses {
    if (!writesResponses(context)) return handleWithRequest(context, next);
    const settings = (settingsOf(this) as Settings).over(settingsOf(context));
    keepSettings(context, settings);
    const responses = handleWithRequest(context, next) as Observable<unknown>;
    return responses.pipe(
      catchError((error: unknown) => {
        throw writeException(error, settings);
      }),
      map((response) => writeResponse(response, settings)),
    ) as Responses;
  }
}
