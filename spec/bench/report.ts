import type { Job } from './job';
import { median, type Timings } from './race';

export function duration(nanoseconds: number): string {
  const [unit, size] = nanoseconds >= 1e6 ? ['ms', 1e6] : nanoseconds >= 1e3 ? ['µs', 1e3] : ['ns', 1];
  return `${Number((nanoseconds / size).toPrecision(3))} ${unit}`;
}

function share(ratio: number): string {
  return ratio < 0.1001 ? `1/${Math.round(1 / ratio)}` : ratio.toFixed(2);
}

export function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [line(rows[0]), line(widths.map((width) => '-'.repeat(width))), ...rows.slice(1).map(line)].join(
    '\n',
  );
}

export function describeRace({ targets = [] }: Job, timings: Timings): string {
  const timeOf = (contender: string): number => median(timings.get(contender) ?? []);
  const [first] = timings.keys();
  const rows = [...timings].map(([contender, rounds]) => [
    contender,
    duration(timeOf(contender)),
    `${duration(Math.min(...rounds))} to ${duration(Math.max(...rounds))}`,
    (timeOf(contender) / timeOf(first)).toFixed(2),
  ]);
  const verdicts = targets.map(({ contender, peer, atMost }) => {
    const ratio = timeOf(contender) / timeOf(peer);
    return `- ${contender} / ${peer}: ${share(ratio)}, target ${share(atMost)}: ${ratio <= atMost ? 'met' : 'MISSED'}`;
  });
  return [table([['Contender', 'Median', 'Range', 'Relative'], ...rows]), ...verdicts].join('\n');
}
