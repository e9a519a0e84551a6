import type { Job, Ratio } from './job';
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

export function describeRace(timings: Timings): string {
  const [first] = timings.values();
  const rows = [...timings].map(([contender, rounds]) => [
    contender,
    duration(median(rounds)),
    `${duration(Math.min(...rounds))} to ${duration(Math.max(...rounds))}`,
    (median(rounds) / median(first)).toFixed(2),
  ]);
  return table([['Contender', 'Median', 'Range', 'Relative'], ...rows]);
}

export function ratiosOf({ name, targets = [] }: Job, timings: Timings): Ratio[] {
  const timeOf = (contender: string): number => {
    const rounds = timings.get(contender);
    if (!rounds) throw new Error(`${name} has no contender "${contender}".`);
    return median(rounds);
  };
  return targets.map(({ contender, peer, atMost }) => ({
    label: `${contender} / ${typeof peer === 'string' ? peer : `the faster of ${peer.join(' and ')}`}`,
    value: timeOf(contender) / Math.min(...[peer].flat().map(timeOf)),
    atMost,
  }));
}

function verdict({ value, atMost }: Ratio): string {
  return atMost === undefined
    ? 'no target'
    : `target ${share(atMost)}: ${value <= atMost ? 'met' : 'MISSED'}`;
}

export function describeRatio(ratio: Ratio): string {
  return `- ${ratio.label}: ${share(ratio.value)}, ${verdict(ratio)}`;
}

/** Each run holds the same ratios in the same order. */
export function describeRuns(runs: readonly (readonly Ratio[])[]): string {
  const rows = runs[0].map((ratio, index) => {
    const values = runs.map((run) => run[index].value);
    const value = median(values);
    return [ratio.label, share(value), values.map(share).join(', '), verdict({ ...ratio, value })];
  });
  return table([['Ratio', 'Median', 'Runs', 'Verdict'], ...rows]);
}
