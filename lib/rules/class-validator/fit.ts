import { throwSchemaError } from '../../issues/schema-errors';
import { type Holding, leafOf, type Type } from '../../types/contract';
import type { Entry } from './store';

function namesOf(text: string): ReadonlySet<string> {
  return new Set(text.split(' '));
}

/** The built-in constraints that pass only one kind of value. */
const WANTS: readonly (readonly [Holding | 'list', ReadonlySet<string>])[] = [
  ['number', namesOf('isDivisibleBy isNegative isPositive max min isInt isNumber')],
  ['Date', namesOf('maxDate minDate isDate')],
  ['boolean', namesOf('isBoolean')],
  [
    'list',
    namesOf('isArray arrayContains arrayNotContains arrayNotEmpty arrayMinSize arrayMaxSize arrayUnique'),
  ],
  [
    'string',
    namesOf(
      'contains notContains matches maxLength minLength isString isLength isAlpha isAlphanumeric isAscii isBIC ' +
        'isBase32 isBase58 isBase64 isBooleanString isBtcAddress isByteLength isCreditCard isCurrency isDataURI ' +
        'isDateString isDecimal isEAN isEmail isEthereumAddress isFqdn IsFirebasePushId isFullWidth isHSL ' +
        'isHalfWidth isHash isHexColor isHexadecimal isIBAN isIp isIsbn isIsin isISO31661Alpha2 isISO31661Alpha3 ' +
        'isISO31661Numeric isIso8601 isISRC isISSN isIdentityCard isJson isJwt isLatLong isLocale isLowercase ' +
        'isMacAddress isMagnetURI isMilitaryTime isMimeType isMobilePhone isMongoId isMultibyte isNumberString ' +
        'isOctal isPassportNumber isPhoneNumber isPort isPostalCode isRFC3339 isRgbColor isSemVer ' +
        'isStrongPassword isSurrogatePair isTimeZone isUuid isUppercase isUrl isVariableWidth ' +
        'isISO4217CurrencyCode isTaxId isISO6391',
    ),
  ],
];

const FOR_ANY_VALUE = namesOf(
  'equals notEquals isEmpty isNotEmpty isDefined isIn isNotIn isEnum isObject isNotEmptyObject isInstance isLatitude isLongitude',
);

export function isBuiltIn({ name = '' }: Entry): boolean {
  return FOR_ANY_VALUE.has(name) || WANTS.some(([, names]) => names.has(name));
}

/** The kind of value that a decorator passes, by the name under which class-validator exports it. */
export function kindWantedBy(decorator: string): Holding | 'list' | undefined {
  const spellings = [decorator, `is${decorator}`].map((name) => name.toLowerCase());
  return WANTS.find(([, names]) => [...names].some((name) => spellings.includes(name.toLowerCase())))?.[0];
}

function mayHold(type: Type, wanted: Holding | 'list'): boolean {
  if (type.kind === 'scalar') return (type.holds ?? wanted) === wanted;
  return wanted === 'list' && type.kind === 'container' && type.container.name === 'list';
}

function remedyFor({ each }: Entry, type: Type, wanted: Holding | 'list'): string {
  if (!each && type.kind === 'container' && mayHold(type.element, wanted)) return 'Add { each: true }';
  return `Remove it, or use a field option such as ${wanted === 'list' ? 'minItems' : 'min'}`;
}

/** Whether `checkFit` would pass. */
export function fits(entry: Entry, type: Type): boolean {
  try {
    checkFit(entry, type);
    return true;
  } catch {
    return false;
  }
}

/** Refuses a constraint that no cast value of this type could pass, or that would check nothing. */
export function checkFit(entry: Entry, fieldType: Type): void {
  if (entry.type === 'nestedValidation' && leafOf(fieldType).kind !== 'class')
    throwSchemaError(`@ValidateNested finds no class in type "${fieldType.name}". Use @HasOne or @HasMany.`);
  const wanted = WANTS.find(([, names]) => names.has(entry.name ?? ''))?.[0];
  const type = entry.each && fieldType.kind === 'container' ? fieldType.element : fieldType;
  if (!wanted || mayHold(type, wanted)) return;
  throwSchemaError(
    `the class-validator rule ${entry.name} needs a ${wanted}, but sees the cast value of type "${type.name}". ${remedyFor(entry, type, wanted)}.`,
  );
}
