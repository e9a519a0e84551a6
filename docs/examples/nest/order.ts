import { Enforce, Field, HasMany, oneOf, PartialType, type Relation, Schema } from 'class-morph';
import { Column, CreateDateColumn, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from 'typeorm';

const STATUSES = ['open', 'paid', 'shipped'] as const;
type Status = (typeof STATUSES)[number];

@Entity()
@Enforce()
@Schema({ naming: 'snake_case' })
export class Line {
  @PrimaryGeneratedColumn()
  @Field('integer', { optional: true, description: 'Names a line of this order. Leave it out to add one.' })
  id?: number;

  @Column('text')
  @Field('string', { minLength: 3, case: 'upper', example: 'TEA-01' })
  sku!: string;

  @Column('integer')
  @Field('integer', { min: 1, max: 1000 })
  quantity!: number;

  @Column('integer')
  @Field('integer', { min: 0, example: 450 })
  unitCents!: number;

  // Not a Morph field, so it is neither read from a request nor written to a response.
  @ManyToOne(() => Order, (order) => order.lines, { orphanedRowAction: 'delete' })
  order?: Relation<Order>;
}

@Entity()
@Enforce()
@Schema({ naming: 'snake_case' })
export class Order {
  @PrimaryGeneratedColumn()
  @Field('integer', { readOnly: true })
  id!: number;

  @Column('text')
  @Field('string', { trim: true, minLength: 1, example: 'Ada Lovelace' })
  customer!: string;

  @Column('text')
  @Field(oneOf(STATUSES), { default: 'open' })
  status!: Status;

  @Column('text', { nullable: true })
  @Field('string', { optional: true, nullable: true, writeOnly: true, description: 'For the courier only.' })
  doorCode?: string | null;

  @CreateDateColumn()
  @Field('datetime', { readOnly: true })
  placedAt!: Date;

  @OneToMany(() => Line, (line) => line.order, { cascade: true, eager: true })
  @HasMany(() => Line, { minItems: 1 })
  lines!: Line[];

  @Field('integer')
  get totalCents(): number {
    return this.lines.reduce((total, line) => total + line.quantity * line.unitCents, 0);
  }
}

export class OrderPatch extends PartialType(Order) {}

export class OrderFilter {
  @Field(oneOf(STATUSES)) status?: Status;
  @Field('string') customer?: string;
  @Field('integer', { default: 20, min: 1, max: 100 }) limit!: number;
}
