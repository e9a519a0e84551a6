import { actsOn, callsNamed, hasRule, propertiesOf } from '../source/properties';
import { childOf } from '../usage';
import { exposedName } from './access';
import type { Kind } from './shapes';
import { obstacleAt, type Options, type Site } from './site';
import { Transform } from './transforms';
import { conversionOf, type FieldType, kindsWanted } from './types';

// What `@Type` and `@Transform` did to a value, as options.

export function transformsOf(site: Site, direction: 'input' | 'output'): Transform[] {
  const calls = callsNamed(site.property.transformers, 'Transform').filter((call) => actsOn(call, direction));
  if (calls.some((call) => ['groups', 'since', 'until'].some((name) => call.option(name) !== undefined)))
    throw obstacleAt(
      site,
      'has a @Transform for some groups or versions',
      'Write it as "parse" or "serialize" by hand.',
    );
  // A subclass often repeats its parent's, and to tidy twice is to tidy once.
  const transforms = calls.map((call) => new Transform(call));
  return transforms.filter(
    (each, index) => !each.tidying || each.definition !== transforms[index + 1]?.definition,
  );
}

/** class-transformer leaves null alone, and goes into a list. */
function converted(kind: Kind, value: string): string {
  const conversion =
    kind === 'Date' ? `new Date(${value})` : `${kind[0].toUpperCase()}${kind.slice(1)}(${value})`;
  return `typeof ${value} === 'object' ? ${value} : ${conversion}`;
}

/** `trim` and `case`, if they do all that the functions did. */
function tidyingOptions(site: Site, transforms: readonly Transform[]): Options | undefined {
  const takesNull = site.presence.isNullable || site.presence.isMarkedOptional;
  const all = transforms.map(({ tidying }) => (tidying?.keepsNull || !takesNull ? tidying : undefined));
  const letters = new Set(all.flatMap((tidying) => tidying?.case ?? []));
  if (all.includes(undefined) || letters.size > 1) return undefined;
  return {
    trim: all.some((tidying) => tidying?.trim) && 'true',
    case: letters.size > 0 && site.editor.layout.quote([...letters][0]),
  };
}

function parseOf(
  site: Site,
  type: FieldType,
  transforms: readonly Transform[],
  conversion: Kind | undefined,
): Options {
  const { context, editor, property, presence, shape } = site;
  const key = exposedName(property) ?? property.name;
  if (!transforms.every((transform) => transform.readsOnly(key)))
    throw obstacleAt(
      site,
      'has a @Transform that may read other keys of the input',
      'Declare it with @Aggregate by hand.',
    );
  const child = childOf(property, context);
  const makesInstance = ({ definition }: Transform): boolean =>
    /\bplainTo(?:Instance|Class)\b/.test(definition?.getText() ?? '');
  // Morph takes an instance for its fields, and would not refuse the other keys in it.
  if (child && context.usage.forbidsOtherKeys(child) && transforms.some(makesInstance))
    throw obstacleAt(
      site,
      'has a @Transform that makes an instance, in which unknown keys would go unnoticed',
      'Let it return the plain data, and run the command again.',
    );
  // Text for a string field needs no conversion, and the field refuses anything else.
  const isMoot = conversion === 'string' && (type.kind === 'string' || shape.element !== undefined);
  const converts = conversion && !isMoot && transforms[0]?.uses.includes('value') !== false;
  // To Morph `undefined` means absent, and so the initial value. The rules refused it, as they do `null`.
  const refusesUndefined =
    property.hasInitializer &&
    !presence.isNullable &&
    !presence.isMarkedOptional &&
    transforms.some(({ mayDropValue }) => mayDropValue);
  const plain =
    transforms.length === 1 && !refusesUndefined ? transforms[0].takingOnly('value', editor) : undefined;
  if (plain && !converts) return { parse: plain };
  if (converts && shape.element)
    throw obstacleAt(
      site,
      'is a list with both @Type and @Transform, or with rules for another type',
      'Convert the elements in the @Transform.',
    );
  // `transform` runs after the type has judged the value, and an integer's would refuse what is yet to be rounded.
  const isNumber =
    conversion === 'number' &&
    !type.code.includes('integer') &&
    shape.isScalar &&
    shape.kinds.join() === 'number';
  if (plain && isNumber && !presence.isNullable && !presence.isMarkedOptional && !/['"`]/.test(plain))
    return { coerce: 'true', transform: plain };
  const members = {
    key: editor.layout.quote(property.name),
    obj: `{ ${editor.layout.key(key)}: value }`,
    type: '0',
  };
  const start = converts ? converted(conversion, 'value') : 'value';
  const result = transforms.reduce((value, each) => each.applied({ ...members, value }, editor), start);
  return { parse: `(value: any) => ${result}${refusesUndefined ? ' ?? null' : ''}` };
}

const PASS_ANY_TEXT = ['Allow', 'IsDefined', 'IsNotEmpty', 'IsOptional'];

/** Whether no rule could tell a number from its text, neither one of its own nor a condition of another property. */
function passesAnyText({ property, owner }: Site): boolean {
  const rules = [...property.rulesOfLineage, ...property.rules];
  return (
    rules.every(({ name }) => PASS_ANY_TEXT.includes(name)) &&
    !propertiesOf(owner).some((other) => hasRule(other, 'ValidateIf'))
  );
}

/** The options for input. */
export function inputOptionsOf(site: Site, type: FieldType, transforms: readonly Transform[]): Options {
  const { context, owner, property } = site;
  const conversion = conversionOf(site, true);
  const isList = type.decorator === 'ListOf';
  // Coercion would make a list of a lone value, which such a rule refused.
  const needsList = isList && kindsWanted(property, false).includes('list');
  const isCoercible =
    type.kind === 'number' ||
    type.kind === 'boolean' ||
    type.code.includes('oneOf') ||
    type.code.includes('anyOf');
  const tookText = transforms.length === 0 && passesAnyText(site);
  const strictly =
    context.usage.queries.has(owner) && (isList ? needsList : isCoercible && !tookText) && 'false';
  const tidying =
    type.kind === 'string' && !isList && transforms.length > 0 ? tidyingOptions(site, transforms) : undefined;
  if (tidying) return { coerce: strictly, ...tidying };
  if (transforms.length > 0 || (conversion && conversion !== 'string' && conversion !== type.kind))
    return { coerce: strictly, ...parseOf(site, type, transforms, conversion) };
  if (conversion !== 'number' && conversion !== 'boolean') return { coerce: strictly };
  return needsList
    ? { coerce: strictly, parse: `(value: any) => (${converted(conversion, 'value')})` }
    : { coerce: 'true' };
}

/** A function for both directions was mostly written for one. It stays for output unless that is plainly not the one. */
function isMeantForOutput({ context, owner, access }: Site, transform: Transform): boolean {
  const { usage, application } = context;
  if (!actsOn(transform.call, 'input')) return true;
  // The program's own plainToInstance has run it, and no serializer ran it again.
  if (usage.readDirectly.has(owner) && !application.serializes) return false;
  if (!access.isRead) return true;
  if (transform.tidying || application.lacksSerializer) return false;
  const shapesOutput = propertiesOf(owner).some(
    ({ transformers }) => callsNamed(transformers, 'Exclude', 'Expose').length > 0,
  );
  if (shapesOutput || !usage.requests.has(owner)) return true;
  // A serializer ran it on any instance that a handler returned, whatever the types say, and it may be a mask.
  return application.serializes && (usage.responses.has(owner) || !transform.convertsText);
}

/** The options for output. With `compute`, the value need not be of the field's type. */
export function outputOptionsOf(site: Site): Options {
  const { editor, property, access } = site;
  const transforms = transformsOf(site, 'output').filter((transform) => isMeantForOutput(site, transform));
  if (transforms.length === 0) {
    const conversion = access.isRead ? undefined : conversionOf(site, false);
    return { serialize: (conversion === 'string' && 'String') || (conversion === 'number' && 'Number') };
  }
  const members = { key: editor.layout.quote(property.name), obj: 'obj', type: '1', options: '{}' };
  const applied = (start: string): string =>
    transforms.reduce((value, each) => each.applied({ ...members, value }, editor), start);
  const taking = (member: 'value' | 'obj'): string | undefined =>
    transforms.length === 1 ? transforms[0].takingOnly(member, editor) : undefined;
  const mayBeEmpty = site.shape.hasNull || property.member.node.questionToken !== undefined;
  // An exposed property may have no value of its own, and `serialize` is only asked about one.
  const needsOwner = transforms.some(
    ({ uses, fillsAbsence }) =>
      uses.includes('obj') || (!uses.includes('value') && !access.isRead) || (fillsAbsence && mayBeEmpty),
  );
  if (!needsOwner) return { serialize: taking('value') ?? `(value: any) => ${applied('value')}` };
  const own =
    editor.layout.key(property.name) === property.name ? `obj.${property.name}` : `obj[${members.key}]`;
  return {
    compute: taking('obj') ?? `(obj: any) => ${applied(own)}`,
    serialize: access.isRead && '(value) => value',
  };
}
