// Runs one contender of one job, a round at a time, so that no library warms or pollutes another's code.
import { createHash } from 'node:crypto';
import { loadJobs } from './catalogue';
import type { Work } from './job';

/** A round of one slow pass would measure whether a full collection happened to fall in it. */
const FEWEST_PASSES = 4;
/** A round this long has its share of collections, however few its passes. */
const LONG_ROUND_MILLISECONDS = 250;

export type Reply = { readonly digest: string } | { readonly nanoseconds: number };

function canonical(_: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([left], [right]) => (left < right ? -1 : 1)));
}

function passOver(work: Work, inputs: readonly unknown[], results: unknown[]): void {
  for (let index = 0; index < inputs.length; index++) results[index] = work(inputs[index] as never);
}

async function passOverAsync(work: Work, inputs: readonly unknown[], results: unknown[]): Promise<void> {
  for (let index = 0; index < inputs.length; index++) results[index] = await work(inputs[index] as never);
}

async function serve(file: string, jobName: string, contender: string): Promise<void> {
  const job = loadJobs(file).jobs.find(({ name }) => name === jobName);
  if (!job) throw new Error(`${file} has no job ${jobName}.`);
  const work = await job.contenders[contender]();
  const inputs = job.inputs();
  // Each result stays alive until the next pass, so none can be optimised away or die young.
  const results = new Array<unknown>(inputs.length);
  const pass = work(inputs[0] as never) instanceof Promise ? passOverAsync : passOver;

  await pass(work, inputs, results);
  const hash = createHash('sha1');
  for (const result of results)
    hash.update(JSON.stringify(job.essence ? job.essence(result as never, contender) : result, canonical));
  process.send?.({ digest: hash.digest('hex') });

  process.on('message', async (milliseconds: number) => {
    const start = performance.now();
    let passes = 0;
    do {
      await pass(work, inputs, results);
      passes++;
    } while (
      performance.now() - start <
      Math.max(milliseconds, passes < FEWEST_PASSES ? LONG_ROUND_MILLISECONDS : 0)
    );
    process.send?.({ nanoseconds: ((performance.now() - start) * 1e6) / (passes * inputs.length) });
  });
}

void serve(process.argv[2], process.argv[3], process.argv[4]);
