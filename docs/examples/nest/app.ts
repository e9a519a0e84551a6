import { type INestApplication, Module, type NestApplicationOptions } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { TypeOrmModule } from '@nestjs/typeorm';
import { MorphModule } from 'class-morph/nestjs';
import { Line, Order } from './order';
import { OrdersController } from './orders.controller';

@Module({
  imports: [
    MorphModule.forRoot(),
    TypeOrmModule.forRoot({ type: 'sqljs', entities: [Order, Line], synchronize: true }),
    TypeOrmModule.forFeature([Order]),
  ],
  controllers: [OrdersController],
})
class AppModule {}

export async function createApp(options?: NestApplicationOptions): Promise<INestApplication> {
  const app = await NestFactory.create(AppModule, options);
  const about = new DocumentBuilder().setTitle('Orders').build();
  SwaggerModule.setup('docs', app, SwaggerModule.createDocument(app, about));
  return app;
}
