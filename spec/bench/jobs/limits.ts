import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Ending } from '../hostile';
import type { Measure, Row } from '../job';
import { duration } from '../report';

const limits: Measure = {
  name: 'limits',
  title: 'The slowest verb on each hostile input, under a 512 MB heap',
  async take() {
    const output = execFileSync(
      process.execPath,
      ['--max-old-space-size=512', join(__dirname, '../hostile.js')],
      { encoding: 'utf8' },
    );
    const slowest = new Map<string, Ending>();
    for (const ending of JSON.parse(output) as Ending[]) {
      if (ending.milliseconds > (slowest.get(ending.input)?.milliseconds ?? 0))
        slowest.set(ending.input, ending);
    }
    const rows = [...slowest].map(([input, { verb, milliseconds }]): Row => [
      input,
      `${duration(milliseconds * 1e6)} (${verb})`,
    ]);
    return { rows };
  },
};

export const measures: Measure[] = [limits];
