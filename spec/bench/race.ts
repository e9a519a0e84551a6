import { type ChildProcess, fork } from 'node:child_process';
import { join } from 'node:path';
import type { Job } from './job';
import type { Reply } from './worker';

/** Short, since a shared machine slows down for a second at a time, and that must fall on all contenders. */
const ROUND_MILLISECONDS = 20;

/** The times are milliseconds for each contender. */
const SHORT = { warmUp: 250, timed: 450, fewestRounds: 5 };
const LONG = { warmUp: 600, timed: 3000, fewestRounds: 15 };

/** Nanoseconds for each input, by contender, one figure a round. */
export type Timings = ReadonlyMap<string, readonly number[]>;

export function nextReply<Expected extends Reply | string>(
  worker: ChildProcess,
  contender: string,
): Promise<Expected> {
  return new Promise((resolve, reject) => {
    const died = (): void => reject(new Error(`${contender} ended early.`));
    worker.once('exit', died).once('message', (reply) => {
      worker.off('exit', died);
      resolve(reply as Expected);
    });
  });
}

async function time(worker: ChildProcess, contender: string, milliseconds: number): Promise<number> {
  worker.send(milliseconds);
  return (await nextReply<{ nanoseconds: number }>(worker, contender)).nanoseconds;
}

/** Only one contender runs at a time, and they take turns, so a slow moment of the machine hits them alike. */
export async function race(file: string, job: Job, long: boolean): Promise<Timings> {
  const { warmUp, timed, fewestRounds } = long ? LONG : SHORT;
  const workers = new Map<string, ChildProcess>();
  try {
    let expected: string | undefined;
    for (const contender of Object.keys(job.contenders)) {
      const worker = fork(join(__dirname, 'worker.js'), [file, job.name, contender]);
      workers.set(contender, worker);
      const { digest } = await nextReply<{ digest: string }>(worker, contender);
      if (digest !== (expected ??= digest)) throw new Error(`${job.name}: ${contender} gives other results.`);
      await time(worker, contender, warmUp);
    }
    const timings = new Map([...workers.keys()].map((contender) => [contender, [] as number[]]));
    const end = performance.now() + timed * workers.size;
    for (let round = 0; round < fewestRounds || performance.now() < end; round++) {
      for (const [contender, worker] of workers)
        timings.get(contender)?.push(await time(worker, contender, ROUND_MILLISECONDS));
    }
    return timings;
  } finally {
    for (const worker of workers.values()) worker.kill();
  }
}

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((left, right) => left - right);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
