import { throwSchemaError } from '../../issues/schema-errors';
import { type Dictionary, ignore } from '../../values/objects';
import { type Application, common } from '../nest';
import { enhancersOf, NEST, PARAMETER_KINDS, PAYLOAD_KEYS } from './metadata';

export function refuseMisfit(what: string): never {
  return throwSchemaError(
    `This version of Nest keeps ${what} elsewhere than class-morph expects, so input could go unchecked or hidden fields be sent. Upgrade class-morph, or use a version of Nest in its peer range.`,
  );
}

/** A handler with each of the decorators whose metadata is read. */
function decoratedProbe(mark: object): { owner: object; method: object } {
  class Probe {
    handle(): void {}
  }
  const descriptor = Object.getOwnPropertyDescriptor(Probe.prototype, 'handle') as PropertyDescriptor;
  const decorators = [
    common.Sse(),
    common.HttpCode(202),
    common.Redirect(),
    common.Render('view'),
    common.SerializeOptions({}),
    common.UsePipes(mark as never),
    common.UseInterceptors(mark as never),
    common.UseFilters(mark as never),
  ];
  for (const decorate of decorators) decorate(Probe.prototype, 'handle', descriptor);
  [common.Body('body'), common.Query('query'), common.Param('param')].forEach((decorate, index) =>
    decorate(Probe.prototype, 'handle', index),
  );
  common.Catch(Probe)(Probe);
  return { owner: Probe, method: descriptor.value as object };
}

function findsParameters(owner: object): boolean {
  const stored = Object.entries(
    (Reflect.getMetadata(NEST.parameters, owner, 'handle') ?? {}) as Record<string, Dictionary>,
  );
  return (
    stored.length === 3 &&
    stored.every(
      ([key, { data, index }]) =>
        key.endsWith(`:${index as number}`) && PARAMETER_KINDS[key.split(':')[0]] === data,
    )
  );
}

/** Stops the application if something that Morph reads in Nest is no longer where it was. */
export function checkNestFits(application: Application): void {
  const mark = { transform: ignore, intercept: ignore, catch: ignore };
  const { owner, method } = decoratedProbe(mark);
  const lists = [
    'getGlobalPipes',
    'getGlobalInterceptors',
    'getGlobalFilters',
    'getGlobalRequestPipes',
    'getGlobalRequestInterceptors',
    'getIoAdapter',
    'setIoAdapter',
  ];
  const fitting = {
    "a handler's parameters": findsParameters(owner),
    "a handler's pipes, interceptors or filters": [NEST.pipes, NEST.interceptors, NEST.filters].every(
      (key) => enhancersOf(key, method)[0] === mark,
    ),
    "a route's settings": [
      NEST.method,
      NEST.path,
      NEST.redirect,
      NEST.status,
      NEST.serverSentEvents,
      NEST.view,
      NEST.serializeOptions,
    ].every((key) => Reflect.hasMetadata(key, method)),
    'what a filter catches': enhancersOf(NEST.caughtByFilter, owner)[0] === owner,
    "an exception's body": Reflect.get(new common.HttpException(mark, 400), PAYLOAD_KEYS.http) === mark,
    "a ValidationPipe's methods": ['toValidate', 'validate'].every(
      (name) => name in common.ValidationPipe.prototype,
    ),
    'the global pipes and interceptors': lists.every((name) => name in application),
  };
  for (const [what, fits] of Object.entries(fitting)) if (!fits) refuseMisfit(what);
}
