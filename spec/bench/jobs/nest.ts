import assert from 'node:assert/strict';
import { type ChildProcess, fork } from 'node:child_process';
import { join } from 'node:path';
import { load } from '../catalogue';
import type { Measure, Ratio, Row } from '../job';
import type { SetupName } from '../nest/application';
import { median, nextReply } from '../race';

const CONNECTIONS = 10;
const WARM_UP_SECONDS = 2;
const ROUND_SECONDS = 0.6;

const SETUPS: Record<SetupName, string> = {
  before: 'ValidationPipe + ClassSerializerInterceptor',
  after: 'MorphModule',
  ceiling: 'no validation',
};

const VISIBLE = {
  name: 'Ada Lovelace',
  age: 36,
  address: { street: '12 Main Street', city: 'London', zip: '10001' },
};
const BODY = { ...VISIBLE, password: 'correct horse', newsletter: true };
const ANSWERS = { bare: { id: 1, ...VISIBLE }, wrapped: { data: { id: 1, ...VISIBLE } } };

type Answer = keyof typeof ANSWERS;

function posting(body: object) {
  return {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  } as const;
}

async function checkAnswers(url: string, setup: SetupName, answer: Answer): Promise<void> {
  assert.deepEqual(await (await fetch(url, posting(BODY))).json(), ANSWERS[answer]);
  const faulty = await fetch(url, posting({ ...BODY, address: { ...BODY.address, zip: '1' } }));
  await faulty.arrayBuffer();
  assert.equal(faulty.status, setup === 'ceiling' ? 201 : 400);
}

async function requestsPerSecond(url: string, seconds: number): Promise<number> {
  const autocannon = load('autocannon') as typeof import('autocannon');
  // It stops only when it takes a sample.
  const options = { url, ...posting(BODY), connections: CONNECTIONS, duration: seconds, sampleInt: 50 };
  const result = await autocannon(options);
  if (result.errors + result.non2xx > 0) throw new Error('nest: a request failed.');
  return (result['2xx'] * 1000) / (result.finish.getTime() - result.start.getTime());
}

interface Server {
  readonly answer: Answer;
  readonly setup: SetupName;
  readonly url: string;
  /** Requests per second, one figure a round. */
  readonly rates: number[];
}

/** Only one application is under load at a time, and they take turns. */
async function loadInTurns(rounds: number): Promise<Server[]> {
  const children: ChildProcess[] = [];
  try {
    const servers: Server[] = [];
    for (const answer of Object.keys(ANSWERS) as Answer[]) {
      for (const setup of Object.keys(SETUPS) as SetupName[]) {
        const child = fork(join(__dirname, '../nest/application.js'), [setup, answer]);
        children.push(child);
        const url = `${await nextReply<string>(child, SETUPS[setup])}/users`;
        await checkAnswers(url, setup, answer);
        await requestsPerSecond(url, WARM_UP_SECONDS);
        servers.push({ answer, setup, url, rates: [] });
      }
    }
    for (let round = 0; round < rounds; round++)
      for (const { url, rates } of servers) rates.push(await requestsPerSecond(url, ROUND_SECONDS));
    return servers;
  } finally {
    for (const child of children) child.kill();
  }
}

function ratiosOf(servers: readonly Server[]): Ratio[] {
  return servers
    .filter(({ setup }) => setup === 'after')
    .flatMap((after) =>
      servers
        .filter((peer) => peer !== after && peer.answer === after.answer)
        .map(({ answer, setup, rates }) => ({
          label: `${answer}, time for a request, ${SETUPS.after} / ${SETUPS[setup]}`,
          value: median(rates) / median(after.rates),
        })),
    );
}

const nest: Measure = {
  name: 'nest',
  title:
    'Requests per second of a Nest application on Express: a nested DTO in, an entity with a hidden field out',
  async take(long) {
    const servers = await loadInTurns(long ? 15 : 5);
    const rows = servers.map(({ answer, setup, rates }): Row => [
      `${answer}, ${SETUPS[setup]}`,
      Math.round(median(rates)).toLocaleString('en-US'),
    ]);
    return { rows, ratios: ratiosOf(servers) };
  },
};

export const measures: Measure[] = [nest];
