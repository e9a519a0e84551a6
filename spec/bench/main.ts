// `npm run bench` runs everything and redraws the chart; `npm run bench -- order dump` runs just those.
// `--runs 3` does it three times and ends with the median of each ratio.
// `--long` times each contender for three seconds, and streams ten million records in place of one.
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { jobFiles, loadJobs } from './catalogue';
import { drawChart } from './chart';
import type { Ratio } from './job';
import { median, race, type Timings } from './race';
import { describeRace, describeRatio, describeRuns, ratiosOf, table } from './report';

/** For each contender on the order, its time in each run so far. The chart shows the median of them. */
const chartTimes = new Map<string, number[]>();

function redrawChart(title: string, timings: Timings): void {
  for (const [name, rounds] of timings)
    chartTimes.set(name, [...(chartTimes.get(name) ?? []), median(rounds)]);
  writeFileSync('docs/benchmark.svg', drawChart(title, chartTimes));
}

async function runOnce(names: readonly string[], long: boolean): Promise<Ratio[]> {
  const files = jobFiles().map((file) => ({ file, ...loadJobs(file) }));
  const known = files.flatMap(({ jobs, measures }) => [...jobs, ...measures].map(({ name }) => name));
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no benchmark "${unknown}". Use: ${known.join(', ')}.`);
  const wanted = ({ name }: { name: string }): boolean => names.length === 0 || names.includes(name);

  const found: Ratio[] = [];
  function print(
    { name, title }: { name: string; title: string },
    figures: string,
    ratios: readonly Ratio[],
  ): void {
    console.log([`\n${title} (${name})`, figures, ...ratios.map(describeRatio)].join('\n'));
    found.push(...ratios.map((ratio) => ({ ...ratio, label: `${name}: ${ratio.label}` })));
  }

  for (const { file, jobs, measures } of files) {
    for (const job of jobs.filter(wanted)) {
      const timings = await race(file, job, long);
      print(job, describeRace(timings), ratiosOf(job, timings));
      if (job.name === 'order' && names.length === 0) redrawChart(job.title, timings);
    }
    for (const measure of measures.filter(wanted)) {
      const { rows, ratios = [] } = await measure.take(long);
      print(measure, table([['Case', 'Figure'], ...rows]), ratios);
    }
  }
  return found;
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { runs: { type: 'string', default: '1' }, long: { type: 'boolean', default: false } },
    allowPositionals: true,
  });
  const count = Number(values.runs);
  if (!Number.isInteger(count) || count < 1) throw new Error('--runs takes a whole number of 1 or more.');

  console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
  const runs: Ratio[][] = [];
  while (runs.length < count) {
    if (count > 1) console.log(`\nRun ${runs.length + 1} of ${count}`);
    runs.push(await runOnce(positionals, values.long));
  }
  if (count > 1 && runs[0].length > 0) console.log(`\nThe median of ${count} runs\n${describeRuns(runs)}`);
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
