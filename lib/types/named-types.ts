import { booleanType } from './boolean';
import { datetimeType, dateType, timeType } from './dates/date-types';
import { decimalType } from './decimal';
import { anyType, jsonType } from './free-form';
import { bigintType, integerType, numberType } from './numbers';
import { stringType, uuidType } from './text';

export const NAMED = [
  stringType,
  integerType,
  numberType,
  bigintType,
  decimalType,
  booleanType,
  dateType,
  datetimeType,
  timeType,
  uuidType,
  jsonType,
  anyType,
];

/** The built-in types by name, and what a property of each holds. */
export interface NamedTypes {
  string: string;
  integer: number;
  number: number;
  bigint: bigint;
  decimal: string;
  boolean: boolean;
  date: string;
  datetime: Date;
  time: string;
  uuid: string;
  json: unknown;
  any: unknown;
}
