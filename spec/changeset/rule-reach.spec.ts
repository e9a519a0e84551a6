// Which rules an update runs beyond its own object, and what a diff shows of a new child.
import { Check, Field, HasMany, HasOne, Morph, type Relation } from 'class-morph';
import { brief } from '../support/issues';

describe('an update of one line that knows its order', () => {
  it("runs no sibling's check that reads only its own values", () => {
    let calls = 0;
    class Line {
      @Field('integer') count!: number;
      @HasOne(() => Order, { readOnly: true }) order?: Relation<Order>;
      @Check() positive() {
        calls++;
        return this.count.valueOf() > 0;
      }
    }
    class Order {
      @HasMany(() => Line) lines!: Line[];
    }
    const order = Morph.cast(Order, { lines: Array(50).fill({ count: 1 }) });
    for (const line of order.lines) line.order = order;
    calls = 0;
    for (const line of order.lines) Morph.update(line, { count: 2 });
    expect(calls).toBe(50);
  });

  it("runs a sibling's check that reaches it, also by way of a variable", () => {
    class Line {
      @Field('integer') count!: number;
      @Field('boolean') isLargest?: boolean;
      @HasOne(() => Order, { readOnly: true }) order?: Relation<Order>;
      @Check() staysLargest() {
        if (!this.isLargest) return true;
        const order = this.order;
        return !order || order.lines.every(({ count }) => count <= this.count);
      }
    }
    class Order {
      @HasMany(() => Line) lines!: Line[];
    }
    const order = Morph.cast(Order, { lines: [{ count: 1 }, { count: 5, isLargest: true }] });
    for (const line of order.lines) line.order = order;
    expect(brief(Morph.tryUpdate(order.lines[0], { count: 9 }).issues ?? [])).toEqual([
      'order.lines.1: invalid',
    ]);
  });
});

it('shows in a diff what a new child was given by a setter without a getter, unless it is secret', () => {
  class Key {
    digest = '';
    @Field('string') set label(label: string) {
      this.digest += label;
    }
    @Field('string', { writeOnly: true }) set secret(secret: string) {
      this.digest += secret;
    }
  }
  class Ring {
    @HasMany(() => Key) keys: Key[] = [];
  }
  const [{ to }] = Morph.changeset(new Ring(), { keys: [{ label: 'door', secret: '1234' }] }).diff();
  expect(to).toEqual({ label: 'door', secret: expect.not.stringContaining('1234') });
});
