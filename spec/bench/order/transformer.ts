import 'reflect-metadata';
import { Type } from 'class-transformer';
import {
  IsArray,
  IsDate,
  IsDefined,
  IsIn,
  IsInt,
  IsNumber,
  IsOptional,
  IsString,
  Max,
  Min,
  MinLength,
  ValidateNested,
  validateSync,
} from 'class-validator';
import { STATUSES } from './data';

export { instanceToPlain, plainToClassFromExist, plainToInstance } from 'class-transformer';

class Address {
  @IsString() street!: string;
  @IsString() city!: string;
  @IsString() zip!: string;
}

class Customer {
  @MinLength(1) name!: string;
  @IsDefined() @ValidateNested() @Type(() => Address) address!: Address;
}

class Line {
  @IsInt() @Min(1) id!: number;
  @MinLength(3) sku!: string;
  @IsInt() @Min(1) @Max(1000) quantity!: number;
  @IsNumber() @Min(0) price!: number;
}

export class Order {
  @IsInt() @Min(1) id!: number;
  @IsIn(STATUSES) status!: string;
  @IsDate() @Type(() => Date) placedAt!: Date;
  @IsOptional() @IsString() note?: string;
  @IsArray() @IsString({ each: true }) tags!: string[];
  @IsDefined() @ValidateNested() @Type(() => Customer) customer!: Customer;
  @IsArray() @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
}

export function validated<Instance extends object>(instance: Instance): Instance {
  if (validateSync(instance).length > 0) throw new Error('The instance is invalid.');
  return instance;
}
