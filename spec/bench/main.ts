// `npm run bench` runs everything and redraws the chart; `npm run bench -- order dump` runs just those.
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { jobFiles, loadJobs } from './catalogue';
import { drawChart } from './chart';
import { race } from './race';
import { describeRace, table } from './report';

async function main(names: readonly string[]): Promise<void> {
  const files = jobFiles().map((file) => ({ file, ...loadJobs(file) }));
  const known = files.flatMap(({ jobs, measures }) => [...jobs, ...measures].map(({ name }) => name));
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no benchmark "${unknown}". Use: ${known.join(', ')}.`);
  const wanted = ({ name }: { name: string }): boolean => names.length === 0 || names.includes(name);

  console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
  for (const { file, jobs, measures } of files) {
    for (const job of jobs.filter(wanted)) {
      const timings = await race(file, job);
      console.log(`\n${job.title} (${job.name})\n${describeRace(job, timings)}`);
      if (job.name === 'order' && names.length === 0)
        writeFileSync('docs/benchmark.svg', drawChart(job.title, timings));
    }
    for (const measure of measures.filter(wanted)) {
      console.log(
        `\n${measure.title} (${measure.name})\n${table([['Case', 'Figure'], ...(await measure.take())])}`,
      );
    }
  }
}

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
