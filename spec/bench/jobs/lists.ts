import type { Job } from '../job';
import { lineData, orderData, parsed } from '../order/data';
import { morph, zod } from '../order/libraries';

function lines(count: number, offset = 0): ReturnType<typeof lineData>[] {
  return Array.from({ length: count }, (_, index) => lineData(offset + index + 1));
}

function casting(count: number): Job {
  return {
    name: `list-${count}`,
    title: `Cast a list of ${count.toLocaleString('en')} lines`,
    inputs: () => parsed(3, (index) => lines(count, index * count)),
    contenders: {
      Morph() {
        const { Morph, Line } = morph();
        return (data) => Morph.cast([Line], data);
      },
      'Zod, compiled': () => {
        const { z, line } = zod();
        const compiled = z.compile(z.array(line), { strict: true });
        return (data) => compiled.parse(data);
      },
    },
  };
}

/** Each patch names every child in the opposite order of the last, and changes each one's quantity. */
function matching(count: number): Job['contenders'][string] {
  return () => {
    const { Morph, Order } = morph();
    const order = Morph.cast(Order, { ...orderData(0), lines: lines(count) });
    const patches = parsed(2, (side) => ({
      lines: Array.from({ length: count }, (_, index) => ({
        id: side === 0 ? count - index : index + 1,
        quantity: 10 + side,
      })),
    }));
    return (side: number) => Morph.update(order, patches[side]).lines[count - 1].quantity;
  };
}

const children: Job = {
  name: 'children',
  title: 'Update every keyed child of one order',
  inputs: () => [0, 1],
  contenders: { '10,000 children': matching(10_000), '100,000 children': matching(100_000) },
};

export const jobs: Job[] = [casting(10_000), casting(100_000), children];
