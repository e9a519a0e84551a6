import { median, type Timings } from './race';
import { duration } from './report';

const [WIDTH, LABELS, LONGEST_BAR, ROW, TOP] = [760, 270, 400, 30, 52];

/** Bars of throughput from zero, so that their lengths are true to the ratios. */
export function drawChart(title: string, timings: Timings): string {
  const entries = [...timings]
    .map(([name, rounds]) => ({ name, time: median(rounds) }))
    .sort((left, right) => left.time - right.time);
  const height = TOP + entries.length * ROW + 8;
  const bars = entries.map(({ name, time }, index) => {
    const [y, width] = [TOP + index * ROW, Math.max(1, Math.round((LONGEST_BAR * entries[0].time) / time))];
    const colour = name.startsWith('Morph') ? '#2563eb' : '#9ca3af';
    return [
      `<text x="${LABELS - 10}" y="${y + 15}" text-anchor="end">${name}</text>`,
      `<rect x="${LABELS}" y="${y}" width="${width}" height="20" rx="2" fill="${colour}"/>`,
      `<text x="${LABELS + width + 8}" y="${y + 15}">${duration(time)}</text>`,
    ].join('');
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" font-family="sans-serif" font-size="13" fill="#111827">`,
    `<rect width="${WIDTH}" height="${height}" fill="#ffffff"/>`,
    `<text x="16" y="28" font-size="15" font-weight="bold">${title}: calls per second (longer is faster), and the time of one</text>`,
    ...bars,
    '</svg>\n',
  ].join('\n');
}
