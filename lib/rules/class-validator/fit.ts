import { mistake } from '../../issues/mistakes';
import type { Holding, Type } from '../../types/contract';
import type { Entry } from './store';

function namesOf(text: string): ReadonlySet<string> {
  return new Set(text.toLowerCase().split(' '));
}

/** The built-in constraints that pass only one kind of value. */
const WANTS: readonly (readonly [Holding, ReadonlySet<string>])[] = [
  ['number', namesOf('isDivisibleBy isNegative isPositive max min isInt isNumber')],
  ['Date', namesOf('maxDate minDate isDate')],
  ['boolean', namesOf('isBoolean')],
  [
    'string',
    namesOf(
      'contains notContains matches maxLength minLength isString isLength isAlpha isAlphanumeric isAscii isBIC ' +
        'isBase32 isBase58 isBase64 isBooleanString isBtcAddress isByteLength isCreditCard isCurrency isDataURI ' +
        'isDateString isDecimal isEAN isEmail isEthereumAddress isFqdn isFirebasePushId isFullWidth isHSL ' +
        'isHalfWidth isHash isHexColor isHexadecimal isIBAN isIp isIsbn isIsin isISO31661Alpha2 isISO31661Alpha3 ' +
        'isISO31661Numeric isIso8601 isISRC isISSN isIdentityCard isJson isJwt isLatLong isLocale isLowercase ' +
        'isMacAddress isMagnetURI isMilitaryTime isMimeType isMobilePhone isMongoId isMultibyte isNumberString ' +
        'isOctal isPassportNumber isPhoneNumber isPort isPostalCode isRFC3339 isRgbColor isSemVer ' +
        'isStrongPassword isSurrogatePair isTimeZone isUuid isUppercase isUrl isVariableWidth ' +
        'isISO4217CurrencyCode isTaxId isISO6391',
    ),
  ],
];

/** Refuses a constraint that no cast value of this type could pass. */
export function checkFit(entry: Entry, fieldType: Type): void {
  const wanted = WANTS.find(([, names]) => names.has(entry.name?.toLowerCase() ?? ''))?.[0];
  const type = entry.each && fieldType.kind === 'container' ? fieldType.element : fieldType;
  if (!wanted || (type.kind === 'scalar' && (type.holds ?? wanted) === wanted)) return;
  const remedy =
    type.kind === 'container' ? 'Add { each: true }' : 'Remove it, or use a field option such as min';
  mistake(
    `the class-validator rule ${entry.name} needs a ${wanted}, but sees the cast value of type "${type.name}". ${remedy}.`,
  );
}
