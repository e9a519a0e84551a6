import { listOf } from 'class-morph';

export interface Sample {
  readonly type: any;
  readonly good: unknown;
  readonly bad: unknown;
  readonly parameters: readonly unknown[];
}

function on(type: unknown): (good: unknown, bad: unknown, ...parameters: unknown[]) => Sample {
  return (good, bad, ...parameters) => ({ type, good, bad, parameters });
}

const [text, number, date, list] = [on('string'), on('number'), on('datetime'), on(listOf('integer'))];
// Any other type would refuse the bad value before the decorator saw it.
const anything = on('any');

enum Size {
  Small = 'small',
}

/** For each decorator, a value that class-validator passes and one that it refuses. */
export const SAMPLES: Readonly<Record<string, Sample>> = {
  ValidateBy: text('a', 'b', {
    name: 'isA',
    validator: { validate: (value) => value === 'a', defaultMessage: () => '$property is no a' },
  }),
  Equals: text('a', 'b', 'a'),
  NotEquals: text('b', 'a', 'a'),
  IsEmpty: text('', 'a'),
  IsNotEmpty: text('a', ''),
  IsIn: text('a', 'c', ['a', 'b']),
  IsNotIn: text('c', 'a', ['a', 'b']),
  IsLatLong: text('52.5,13.4', '95,13.4'),
  IsLatitude: number(52.5, 95),
  IsLongitude: text('13.4', '190'),

  IsBoolean: anything(false, 'false'),
  IsDate: anything(new Date(0), '1970-01-01'),
  IsNumber: number(1.5, 1.25, { maxDecimalPlaces: 1 }),
  IsEnum: text('small', 'Small', Size),
  IsInt: number(1, 1.5),
  IsString: anything('1', 1),
  IsArray: anything([], {}),
  IsObject: anything({}, []),
  IsNotEmptyObject: on('json')({ a: 1 }, {}),
  IsInstance: anything(new Date(0), {}, Date),

  IsDivisibleBy: number(6, 7, 3),
  IsPositive: number(1, 0),
  IsNegative: number(-1, 0),
  Max: number(5, 6, 5),
  Min: number(5, 4, 5),
  MinDate: date(new Date(9), new Date(1), new Date(5)),
  MaxDate: date(new Date(1), new Date(9), () => new Date(5)),

  ArrayContains: list([1, 2], [2], [1]),
  ArrayNotContains: list([2], [1, 2], [1]),
  ArrayNotEmpty: list([1], []),
  ArrayMinSize: list([1, 2], [1], 2),
  ArrayMaxSize: list([1], [1, 2], 1),
  ArrayUnique: list([1, 2], [1, 3], (item: number) => item % 2),

  Contains: text('abc', 'ac', 'b'),
  NotContains: text('ac', 'abc', 'b'),
  Length: text('abc', 'abcd', 2, 3),
  MaxLength: text('ab', 'abc', 2),
  MinLength: text('ab', 'a', 2),
  Matches: text('A', 'b', '^a$', 'i'),
  IsAlpha: text('größe', 'a1', 'de-DE'),
  IsAlphanumeric: text('a1', 'a-1'),
  IsAscii: text('abc', 'é'),
  IsBase32: text('MZXW6===', '1'),
  IsBase58: text('3mJr7', '0OIl'),
  IsBase64: text('Zm9v', '*'),
  IsBIC: text('DEUTDEFF', 'DEUT'),
  IsBooleanString: text('true', 'maybe'),
  IsBtcAddress: text('1A1zP1eP5QGefi2DMPTfTL5SLmv7DivfNa', '1A1'),
  IsByteLength: text('ab', 'éé', 1, 3),
  IsCreditCard: text('4111111111111111', '4111111111111112'),
  IsCurrency: text('$1,000.00', '1,00.0'),
  IsDataURI: text('data:text/plain;base64,Zm9v', 'text/plain'),
  IsDateString: text('2024-02-29', 'yesterday'),
  IsDecimal: text('1.5', '1,5'),
  IsEAN: text('4006381333931', '4006381333932'),
  IsEmail: text('bot@example.com', 'bot@example'),
  IsEthereumAddress: text(`0x${'a'.repeat(40)}`, '0xa'),
  IsFQDN: text('example.com', 'example'),
  IsFirebasePushId: text('-M'.padEnd(20, 'a'), '-M'),
  IsFullWidth: text('ａ', 'a'),
  IsHSL: text('hsl(120,50%,50%)', 'hsl(120)'),
  IsHalfWidth: text('a', 'ａ'),
  IsHash: text('a'.repeat(32), 'a'.repeat(31), 'md5'),
  IsHexColor: text('#ff0000', '#ff000'),
  IsHexadecimal: text('ff', 'fg'),
  IsIBAN: text('DE89370400440532013000', 'DE89370400440532013001'),
  IsIP: text('192.0.2.1', '::1', 4),
  IsISBN: text('9783161484100', '9783161484101'),
  IsISIN: text('US0378331005', 'US0378331006'),
  IsISO31661Alpha2: text('DE', 'XX'),
  IsISO31661Alpha3: text('DEU', 'XXX'),
  IsISO31661Numeric: text('276', '999'),
  IsISO4217CurrencyCode: text('EUR', 'EURO'),
  IsISO6391: text('de', 'xx'),
  IsISO8601: text('2024-02-29', '2023-02-29', { strict: true }),
  IsISRC: text('USAT29900609', 'USAT'),
  IsISSN: text('0378-5955', '0378-5954'),
  IsIdentityCard: text('99999999R', '99999999A', 'ES'),
  IsJSON: text('{"a":1}', '{a:1}'),
  IsJWT: text('e30.e30.c2ln', 'e30'),
  IsLocale: text('en-GB', '1 2'),
  IsLowercase: text('a', 'A'),
  IsMACAddress: text('00:00:5e:00:53:01', '00:00'),
  IsMagnetURI: text(`magnet:?xt=urn:btih:${'a'.repeat(40)}`, 'magnet:'),
  IsMilitaryTime: text('23:59', '24:00'),
  IsMimeType: text('text/plain', 'plain'),
  IsMobilePhone: text('+447700900123', '123', 'en-GB'),
  IsMongoId: text('a'.repeat(24), 'a'),
  IsMultibyte: text('é', 'e'),
  IsNumberString: text('-1.5', '1a'),
  IsOctal: text('17', '18'),
  IsPassportNumber: text('123456789', '1', 'GB'),
  IsPhoneNumber: text('+1 202 555 0123', '+1 2'),
  IsPort: text('8080', '65536'),
  IsPostalCode: text('10115', '101', 'DE'),
  IsRFC3339: text('2024-02-29T10:00:00Z', '2024-02-29'),
  IsRgbColor: text('rgb(1,2,3)', 'rgb(1,2,300)'),
  IsSemVer: text('1.2.3', '1.2'),
  IsStrongPassword: text('Abcdef1!', 'abc'),
  IsSurrogatePair: text('😀', 'a'),
  IsTaxId: text('01-1234567', '1'),
  IsTimeZone: text('Europe/Berlin', 'Europe/Atlantis'),
  IsUUID: text('3f2b8c1e-7a4d-4e6f-9b1a-0123456789ab', '3f2b8c1e-7a4d-1e6f-9b1a-0123456789ab', '4'),
  IsUppercase: text('A', 'a'),
  IsUrl: text('https://example.com/a', 'https://'),
  IsVariableWidth: text('aａ', 'a'),
};
