import type { Application } from '../source/application';
import { callsNamed, hasRule, isCondition, isFromPartialType, type Property } from '../source/properties';
import type { DecoratorCall } from '../source/values';
import { isExposed } from './access';

// Under `compat` the rules judge an absent or null value themselves, as they did. So a field is enforced only where
// they are sure to refuse it, which lets Swagger show that, and is nullable wherever they might not.

export interface Presence {
  readonly isEnforced: boolean;
  /** It has an `@IsOptional` that acts in every call, which makes it optional and nullable. */
  readonly isMarkedOptional: boolean;
  readonly isNullable: boolean;
  /** What a mapped type or the pipe let be missing, and the field itself now has to say. */
  readonly skips: 'undefined' | 'undefined and null' | undefined;
}

const PASS_NOTHING = [
  'Allow',
  'ValidateNested',
  'ValidatePromise',
  'IsEmpty',
  'NotEquals',
  'IsNotIn',
  'Equals',
];
const USERS_OWN = ['', 'Validate', 'ValidateBy'];

function skipsOf(property: Property, application: Application): Presence['skips'] {
  const conditions = callsNamed(property.rules, 'IsOptional');
  const partial = conditions.findLast(isFromPartialType);
  if (property.rules.length === 0 || !conditions.every(isFromPartialType)) return undefined;
  if (partial)
    return /skipNullProperties\s*:\s*false/.test(partial.node.getText()) ? 'undefined' : 'undefined and null';
  if (hasRule(property, 'IsDefined')) return undefined;
  if (application.everyPipeHas('skipMissingProperties')) return 'undefined and null';
  return application.everyPipeHas('skipUndefinedProperties') ? 'undefined' : undefined;
}

export function presenceOf(property: Property, application: Application): Presence {
  const { rules, member, hasInitializer } = property;
  const skips = skipsOf(property, application);
  const isAlwaysActive = (rule: DecoratorCall): boolean =>
    rule.option('validateIf') === undefined &&
    (rule.option('groups') === undefined || rule.option('always') === true);
  const judging = rules.filter((rule) => !isCondition(rule) && !PASS_NOTHING.includes(rule.name));
  const refusesNothing = judging.some(
    (rule) => isAlwaysActive(rule) && !(USERS_OWN.includes(rule.name) && member.node.questionToken),
  );
  const isConditional = rules.some(isCondition) || skips !== undefined;
  const isMarkedOptional =
    skips === 'undefined and null' ||
    callsNamed(rules, 'IsOptional').some((rule) => !isFromPartialType(rule) && isAlwaysActive(rule));
  // class-transformer assigns an exposed property even if it is absent, and so overwrites its initial value.
  const fallsBack =
    hasInitializer && (!isExposed(property, 'input') || application.everyPipeHas('exposeDefaultValues'));
  // Morph has no rule in the place of @ValidateNested, which refuses null.
  const onlyNestingRefuses = hasRule(property, 'ValidateNested') && !refusesNothing;
  return {
    isEnforced: refusesNothing && !isConditional && !fallsBack,
    isMarkedOptional,
    isNullable: !isMarkedOptional && !onlyNestingRefuses && (rules.some(isCondition) || !refusesNothing),
    skips,
  };
}
