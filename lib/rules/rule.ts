import type { Code } from '../codegen/code';
import { throwSchemaError } from '../issues/schema-errors';
import type { Problem } from '../issues/problem';
import type { JsonSchema } from '../types/contract';

/** A built-in rule. It is pure, so generated code may try it and leave the reporting to a second try. */
export interface Rule<Value = never> {
  readonly problem: Problem;
  test(value: Value): boolean;
  /** An expression that is true only if the test passes, where that is faster than a call. */
  inline?(value: Code): Code;
  /** The test passes for every number, or every text of a length, in this inclusive range. */
  readonly range?: readonly [least: number, most: number];
  readonly jsonSchema?: JsonSchema;
}

export function misfit(option: string, typeName: string, fits: string): never {
  return throwSchemaError(`option "${option}" does not fit type "${typeName}". It is for ${fits}.`);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
