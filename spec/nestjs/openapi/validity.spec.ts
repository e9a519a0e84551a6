import { Body, Controller, Get, Post, Query, type Type } from '@nestjs/common';
import { ApiOkResponse, ApiProperty } from '@nestjs/swagger';
import {
  defineSchema,
  Field,
  HasMany,
  HasOne,
  IntersectionType,
  ListOf,
  OmitType,
  oneOf,
  PartialType,
  PickType,
  Schema,
} from 'class-morph';
import { MorphPipe, Serialize } from 'class-morph/nestjs';
import fc from 'fast-check';
import { z } from 'zod';
import { FOREIGN } from '../../output/json-schema/foreign-schemas';
import { classModels, declareClass } from '../../output/json-schema/generated-classes';
import { ref } from '../support/swagger';
import { documentIn, faultsOf } from './support';

const TYPES = [
  ...'string integer number boolean bigint decimal date datetime time uuid json any'.split(' '),
  ...Object.values(FOREIGN).map(([type]) => type),
  z.file(),
  z.json(),
  z.string().meta({ id: 'Word', label: 'no keyword' }),
];

const everyType = (name: string, declare: (type: any) => any) =>
  defineSchema(Object.fromEntries(TYPES.map((type, index) => [`f${index}`, declare(type)])), { name });

class Tag {
  @Field('integer') id?: number;
  @Field('string') word?: string;
}

@Schema({ discriminator: { field: 'kind', variants: { cat: () => Cat, dog: () => Dog } } })
class Pet {
  @HasOne(() => Pet, { nullable: true }) friend?: Pet | null;
}
class Cat extends Pet {
  @Field('number', { greaterThan: 0, nullable: true }) weight?: number | null;
}
class Dog extends Pet {
  @Field(oneOf(['big', 'small']), { nullable: true }) size?: string | null;
}

class Shop {
  @Field('integer', { lock: 'increment', readOnly: true }) version = 1;
  @Field('number', { greaterThan: 0, lessThan: 1, nullable: true, example: 0.5 }) share?: number | null;
  @HasMany(() => Tag, { link: () => [] }) tags!: Tag[];
  @HasOne(() => Tag, { link: () => [], nullable: true }) main?: Tag | null;
  @HasMany(() => Tag, { removeWhen: '_delete' }) notes!: Tag[];
  @HasMany(() => Pet) pets!: Pet[];
  @ApiProperty({ nullable: true, description: 'Stated.' }) @HasOne(() => Tag) stated?: Tag;
  @ApiProperty({ enumName: 'Size' }) @Field(oneOf(['s', 'm']), { nullable: true }) size?: string | null;
}

const CLASSES: Type[] = [
  everyType('Plain', (type) => Field(type)),
  everyType('Nullable', (type) => Field(type, { nullable: true, description: 'Or null.' })),
  everyType('Lists', (type) => ListOf(type)),
  Pet,
  Shop,
  PartialType(Shop),
  PickType(Shop, ['share']),
  OmitType(Shop, ['share']),
  IntersectionType(Shop, Tag),
  ...fc.sample(classModels(1), { numRuns: 15, seed: 1 }).map((model) => declareClass(model) as Type),
];

function controllerOf(target: Type, index: number): Type {
  @Controller(`c${index}`)
  class Routes {
    @Post() @Serialize(target) create(@Body(new MorphPipe(target)) body: unknown) {
      return body;
    }
    @Get() @Serialize([target]) find(@Query(new MorphPipe(target)) query: unknown) {
      return [query];
    }
  }
  return Routes;
}

const CONTROLLERS = CLASSES.map(controllerOf);

test('a 3.0 document is valid', async () => {
  const document = await documentIn('3.0', CONTROLLERS);
  expect(Object.keys(document.paths)).toHaveLength(CLASSES.length);
  expect(faultsOf(document)).toEqual([]);
});

test('a 3.1 document is valid, and says null and bounds in its own way', async () => {
  const document = await documentIn('3.1', CONTROLLERS, '3.1');
  expect(faultsOf(document)).toEqual([]);
  const { share, stated } = document.components.schemas.Shop.properties;
  expect(share).toEqual({ type: ['number', 'null'], exclusiveMinimum: 0, exclusiveMaximum: 1, example: 0.5 });
  expect(stated).toEqual({ description: 'Stated.', anyOf: [{ allOf: [ref('Tag')] }, { type: 'null' }] });
});

test('a 3.1 document needs the option only where Swagger does not convert its own schemas', async () => {
  class Native {
    @ApiProperty({ type: Number, minimum: 0, exclusiveMinimum: true }) value!: number;
  }
  @Controller('native')
  class Routes {
    @Post() @ApiOkResponse({ type: Native }) create() {}
  }
  const native = await documentIn('3.1', [Routes]);
  const converts = native.components.schemas.Native.properties.value.exclusiveMinimum === 0;
  expect(faultsOf(await documentIn('3.1', CONTROLLERS)).length === 0).toBe(converts);
});

test('the validator refuses what 3.0 does not have', async () => {
  const document = await documentIn('3.0', [CONTROLLERS[3]]);
  document.components.schemas.Cat.properties.weight = { type: ['string', 'number'] };
  expect(faultsOf(document)).not.toEqual([]);
});
