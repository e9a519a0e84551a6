import { booleanType } from './boolean';
import { bytesType } from './bytes';
import { datetimeType, dateType, timeType } from './dates/date-types';
import { offsetDatetimeType } from './dates/offset-datetime';
import { decimalType } from './decimal';
import { fileType, type FileValue } from './file';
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
  offsetDatetimeType,
  timeType,
  uuidType,
  bytesType,
  fileType,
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
  offsetDatetime: string;
  time: string;
  uuid: string;
  bytes: Uint8Array;
  file: FileValue;
  json: unknown;
  any: unknown;
}
