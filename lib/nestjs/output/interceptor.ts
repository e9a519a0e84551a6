import { checkOptions } from '../../issues/option-checks';
import { within } from '../../issues/schema-errors';
import { INTERCEPTOR_OPTIONS } from '../option-tables';
import type { HandlerContext, NextHandler } from '../host-types';
import type { MorphInterceptorOptions } from '../options';
import { handleWithRequest } from '../request-context';
import { Settings } from '../settings';
import { noteSent } from './http-adapter';
import { heedOldDecorators } from './old-classes';
import { type Responses as AnyResponses, writingEach, writingExceptions } from './operators';
import { writeInstances, writeResponse } from './response';
import { enterScope, keepSettings, settingsOf, writesResponses } from './scope';

/**
 * Dumps the instances that a handler returns, also inside lists and envelopes, so that `writeOnly` and
 * undeclared properties stay on the server. `MorphModule.forRoot()` installs one for the whole application.
 */
export class MorphInterceptor {
  constructor(options: MorphInterceptorOptions = {}) {
    within('MorphInterceptor', () => checkOptions(options, INTERCEPTOR_OPTIONS));
    keepSettings(this, new Settings(options));
    void heedOldDecorators();
  }

  /** Called by Nest around each handler. */
  intercept<Responses>(context: HandlerContext, next: NextHandler<Responses>): Responses {
    const settings = enterScope(context, settingsOf(this) as Settings);
    let responses = handleWithRequest(context, next) as AnyResponses;
    if (context.getType() === 'graphql') return responses as Responses;
    if (writesResponses(context))
      responses = responses.pipe(writingEach((response) => noteSent(writeResponse(response, settings))));
    return responses.pipe(writingExceptions((body) => writeInstances(body, settings))) as Responses;
  }
}
