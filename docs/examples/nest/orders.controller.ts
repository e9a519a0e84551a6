import { Body, Controller, Get, NotFoundException, Param, Patch, Post, Put, Query } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Morph } from 'class-morph';
import { MorphPipe, Serialize } from 'class-morph/nestjs';
import { Repository } from 'typeorm';
import { Line, Order, OrderFilter, OrderPatch } from './order';

@Controller('orders')
@Serialize(Order)
export class OrdersController {
  constructor(@InjectRepository(Order) private readonly orders: Repository<Order>) {}

  // A new order has only new lines. With an id, TypeORM would save over the line of another order.
  @Post()
  create(@Body(new MorphPipe(Order, { except: ['lines.id'] })) order: Order): Promise<Order> {
    return this.orders.save(order);
  }

  @Get()
  @Serialize([Order])
  list(@Query() { status, customer, limit }: OrderFilter): Promise<Order[]> {
    const where = { ...(status && { status }), ...(customer && { customer }) };
    return this.orders.find({ where, order: { id: 'ASC' }, take: limit });
  }

  @Get(':id')
  async find(@Param('id') id: number): Promise<Order> {
    const order = await this.orders.findOneBy({ id });
    if (!order) throw new NotFoundException(`There is no order ${id}.`);
    return order;
  }

  @Patch(':id')
  async update(@Param('id') id: number, @Body() patch: OrderPatch): Promise<Order> {
    return this.orders.save(Morph.update(await this.find(id), patch));
  }

  @Put(':id/lines')
  async replaceLines(@Param('id') id: number, @Body(new MorphPipe([Line])) lines: Line[]): Promise<Order> {
    return this.orders.save(Morph.update(await this.find(id), { lines }));
  }
}
