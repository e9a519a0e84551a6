import type * as TS from 'typescript';

/** Why the command cannot run at all. */
export class CommandError extends Error {}

/** Why a class cannot be moved, and the edit after which it could. */
export class Obstacle extends Error {
  constructor(
    readonly node: TS.Node,
    readonly reason: string,
    readonly edit: string,
  ) {
    super(reason);
  }
}
