// The ways out for an account that is thrown.
import { type ArgumentsHost, Catch, UseFilters } from '@nestjs/common';
import { throwError } from 'rxjs';
import { bodyOf } from './interceptors';
import type { Way } from './ways';

class AccountTaken extends Error {
  constructor(readonly account: object) {
    super('taken');
  }
}

function fail(error: unknown): never {
  throw error;
}

export function thrownWays(exceptionOf: (body: object) => unknown): Way[] {
  return [
    { name: 'exception', send: ({ account }) => fail(exceptionOf({ existing: account() })) },
    { name: 'rejection', send: async ({ account }) => fail(exceptionOf(account())) },
    { name: 'failed Observable', send: ({ account }) => throwError(() => exceptionOf({ all: [account()] })) },
  ];
}

/** `reply` is how a filter of the transport answers. */
export function filteredWays(
  exceptionOf: (body: object) => unknown,
  reply: (body: object, host: ArgumentsHost) => unknown,
): Way[] {
  @Catch()
  class CopyingFilter {
    catch(error: unknown, host: ArgumentsHost) {
      return reply(error instanceof AccountTaken ? { existing: error.account } : { ...bodyOf(error) }, host);
    }
  }

  const decorators = [UseFilters(CopyingFilter)];
  return [
    { name: 'exception through a filter', decorators, send: ({ account }) => fail(exceptionOf(account())) },
    {
      name: 'own error through a filter',
      decorators,
      send: ({ account }) => fail(new AccountTaken(account())),
    },
  ];
}
