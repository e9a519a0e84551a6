// One Nest application on Express. It listens on the loopback address and sends its URL to the parent process.
import 'reflect-metadata';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Module,
  type ModuleMetadata,
  type NestInterceptor,
  Post,
  ValidationPipe,
} from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE, NestFactory } from '@nestjs/core';
import {
  IsBoolean,
  IsDefined,
  IsInt,
  IsOptional,
  IsString,
  Length,
  Min,
  ValidateNested,
} from 'class-validator';
import { map } from 'rxjs';
import { load } from '../catalogue';
import type { MorphLibrary } from '../shapes';

/** What differs between the applications. class-validator's decorators stay when one moves over. */
interface Setup extends Pick<ModuleMetadata, 'imports' | 'providers'> {
  readonly enforce: ClassDecorator;
  readonly hidden: PropertyDecorator;
  field(type: 'string' | 'integer' | 'boolean', options?: { optional: true }): PropertyDecorator;
  child(target: () => new () => object): PropertyDecorator;
}

const unmarked = (): void => {};
const NOTHING: Setup = { enforce: unmarked, hidden: unmarked, field: () => unmarked, child: () => unmarked };

const SETUPS = {
  before(): Setup {
    const { Exclude, Type } = load('class-transformer') as typeof import('class-transformer');
    return {
      ...NOTHING,
      hidden: Exclude(),
      child: Type,
      providers: [
        { provide: APP_PIPE, useValue: new ValidationPipe({ whitelist: true, transform: true }) },
        { provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor },
      ],
    };
  },
  after(): Setup {
    const { Enforce, Field, HasOne } = load('class-morph') as MorphLibrary;
    const { MorphModule } = load('class-morph/nestjs') as typeof import('class-morph/nestjs');
    return {
      enforce: Enforce(),
      hidden: Field('string', { writeOnly: true }),
      field: Field,
      child: HasOne,
      imports: [MorphModule.forRoot()],
    } as Setup;
  },
  ceiling: (): Setup => NOTHING,
};

export type SetupName = keyof typeof SETUPS;

const [setupName, answer] = process.argv.slice(2) as [SetupName, string];
const { enforce, hidden, field, child, imports, providers = [] } = SETUPS[setupName]();

@enforce
class Address {
  @field('string') @IsString() street!: string;
  @field('string') @IsString() city!: string;
  @field('string') @IsString() @Length(5, 5) zip!: string;
}

@enforce
class CreateUser {
  @field('string') @IsString() @Length(1, 80) name!: string;
  @field('integer') @IsInt() @Min(0) age!: number;
  @field('string') @IsString() @Length(8, 64) password!: string;
  @field('boolean', { optional: true }) @IsOptional() @IsBoolean() newsletter?: boolean;
  @child(() => Address) @IsDefined() @ValidateNested() address!: Address;
}

class User {
  @field('integer') id!: number;
  @field('string') name!: string;
  @field('integer') age!: number;
  @hidden password?: string;
  @child(() => Address) address!: Address;
}

@Controller('users')
class UsersController {
  @Post()
  create(@Body() { name, age, password, address }: CreateUser): User {
    const user = Object.assign(new User(), { id: 1, name, age, address });
    // The ceiling hides nothing, and must send the same answer.
    if (setupName !== 'ceiling') user.password = password;
    return user;
  }
}

const wrapper: NestInterceptor = {
  intercept: (_, next) => next.handle().pipe(map((data: unknown) => ({ data }))),
};

@Module({
  imports,
  controllers: [UsersController],
  providers: [
    ...(answer === 'wrapped' ? [{ provide: APP_INTERCEPTOR, useValue: wrapper }] : []),
    ...providers,
  ],
})
class Application {}

async function main(): Promise<void> {
  process.once('disconnect', () => process.exit());
  const application = await NestFactory.create(Application, { logger: ['error'] });
  await application.listen(0, '127.0.0.1');
  process.send?.(await application.getUrl());
}

void main();
