import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Measure, Row } from '../job';
import { median } from '../race';
import { duration } from '../report';

/** Milliseconds for each step, in a fresh process that already holds an order's `data`. */
function coldTimes(steps: readonly string[]): number[] {
  const script = [
    `const data = require('./order/data').orderData(0), marks = [performance.now()]`,
    ...steps.map((step) => `{ ${step} } marks.push(performance.now())`),
    'console.log(JSON.stringify(marks.slice(1).map((mark, index) => mark - marks[index])))',
  ].join(';');
  const options = { cwd: join(__dirname, '..'), encoding: 'utf8' } as const;
  return JSON.parse(execFileSync(process.execPath, ['-e', script], options)) as number[];
}

/** By case, the times of each process. The cases take turns, so a slow moment of the machine hits them alike. */
function inTurns(processes: number, cases: Record<string, readonly string[]>): Record<string, number[][]> {
  const times = Object.fromEntries(Object.keys(cases).map((name) => [name, [] as number[][]]));
  for (let turn = 0; turn < processes; turn++)
    for (const [name, steps] of Object.entries(cases)) times[name].push(coldTimes(steps));
  return times;
}

function medianOfStep(times: readonly number[][], step: number): string {
  return duration(median(times.map((steps) => steps[step])) * 1e6);
}

const PACKAGES = ['class-morph', 'zod', 'sury', 'valibot', 'arktype', 'class-transformer', 'class-validator'];

const imports: Measure = {
  name: 'import',
  title: 'Time to require the package',
  async take(long) {
    const times = inTurns(
      long ? 9 : 3,
      Object.fromEntries(PACKAGES.map((name) => [name, [`require('${name}')`]])),
    );
    return { rows: PACKAGES.map((name) => [name, medianOfStep(times[name], 0)]) };
  },
};

const FIRST_CASTS = {
  Morph: [
    `require('class-morph')`,
    `const { Morph, Order } = require('./order/morph'); Morph.cast(Order, data)`,
  ],
  'Morph, jit: false': [
    `require('class-morph')`,
    `const { Morph, Order } = require('./order/morph'); Morph.cast(Order, data, { jit: false })`,
  ],
  Zod: [`require('zod')`, `require('./order/zod').order.parse(data)`],
  'Zod, compiled': [
    `require('zod')`,
    `const { z, order } = require('./order/zod'); z.compile(order).parse(data)`,
  ],
  Sury: [`require('sury')`, `require('./order/sury').cast(data)`],
};

const firstCall: Measure = {
  name: 'first-call',
  title: 'Loading the library, declaring the order and casting it once, in a fresh process',
  async take(long) {
    const times = inTurns(long ? 15 : 7, FIRST_CASTS);
    const whole = (name: string): number =>
      median(times[name].map(([loading, casting]) => loading + casting));
    return {
      rows: Object.keys(times).map((name): Row => [
        name,
        `${duration(whole(name) * 1e6)} (load ${medianOfStep(times[name], 0)}, the rest ${medianOfStep(times[name], 1)})`,
      ]),
      ratios: [{ label: 'Morph / Zod', value: whole('Morph') / whole('Zod'), atMost: 0.25 }],
    };
  },
};

export const measures: Measure[] = [imports, firstCall];
