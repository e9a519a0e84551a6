import type { Job } from '../job';
import { HEADER, orderClass, orderLine } from './csv/orders';

const ROWS = 10_000;

function orderLines(first: number): string {
  return Array.from({ length: ROWS }, (_, index) => orderLine(first + index)).join('');
}

export const jobs: Job[] = [
  {
    name: 'csv',
    title: 'CSV text of 10,000 rows and 9 columns (papaparse makes plain objects and validates nothing)',
    inputs: () => [0, 1, 2, 3].map((file) => HEADER + orderLines(1 + file * ROWS)),
    contenders: {
      'class-morph': async () => {
        const [Order, { parseCsv }] = [await orderClass(), await import('class-morph/csv')];
        return (text: string) => parseCsv(Order, text);
      },
      papaparse: async () => {
        const { default: Papa } = await import('papaparse');
        return (text: string) =>
          Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
      },
    },
    targets: [{ contender: 'class-morph', peer: 'papaparse', atMost: 0.7 }],
  },
];
