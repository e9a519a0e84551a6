import { type Issue, MorphError } from 'class-morph';
import fc from 'fast-check';

export const chunkSizes = fc.array(fc.integer({ min: 1, max: 11 }), { minLength: 1, maxLength: 5 });

export function* chunked(whole: string | Buffer, sizes: readonly number[]) {
  for (let [start, turn] = [0, 0]; start < whole.length; turn++)
    yield whole.slice(start, (start += sizes[turn % sizes.length]));
}

/** The good rows, the bad ones and what ended the call. Any error but a MorphError fails the test. */
export async function outcomeOf(
  read: (options: { onInvalidRow: any }) => Iterable<unknown> | AsyncIterable<unknown>,
) {
  const outcome = { good: [] as unknown[], bad: [] as [Issue[], unknown][], issues: [] as Issue[] };
  try {
    const onInvalidRow = (issues: Issue[], input: unknown) => outcome.bad.push([issues, input]);
    for await (const row of read({ onInvalidRow })) outcome.good.push(row);
  } catch (error) {
    if (!(error instanceof MorphError)) throw error;
    outcome.issues = error.issues;
  }
  return outcome;
}
