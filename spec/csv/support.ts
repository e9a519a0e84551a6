import { Enforce, Field, type Issue, MorphError, oneOf } from 'class-morph';
import { issuesOf } from '../support/issues';

@Enforce('name', 'age')
export class Person {
  @Field('string') name!: string;
  @Field('integer', { min: 0 }) age!: number;
  @Field(oneOf(['admin', 'guest'])) role?: 'admin' | 'guest';
}

export const PEOPLE = [
  { name: 'Zoë', age: 31, role: 'admin' },
  { name: 'Bo', age: 4, role: 'guest' },
];

/** Issues as `line path: code`. */
export function placed(issues: readonly Issue[]): string[] {
  return issues.map(({ line, path, code }) => `${line} ${path.join('.')}: ${code}`);
}

export function faultsOf(action: () => unknown): string[] {
  return placed(issuesOf(action));
}

export async function rejection(promise: Promise<unknown>): Promise<Issue[]> {
  const error = await promise.then(
    () => new Error('Expected a MorphError, but nothing was thrown.'),
    (thrown: unknown) => thrown,
  );
  if (error instanceof MorphError) return error.issues;
  throw error;
}

export async function collect<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}
