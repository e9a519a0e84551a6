import { propertiesOf, transformerOf } from '../source/properties';
import { Code, type DecoratorCall } from '../source/values';
import { ts } from '../typescript';
import { childOf } from '../usage';
import { exposedName, isExposed } from './access';
import { inputOptionsOf, outputOptionsOf, transformsOf } from './conversions';
import { obstacleAt, type Options, type Site } from './site';
import { conversionOf, type FieldType, freeForm, typeOf } from './types';

/** What a class says about all its fields. */
export interface ClassSettings {
  readonly enforces: boolean;
  readonly takesInput: boolean;
  readonly forbidsOtherKeys: boolean;
}

function checkOptions(site: Site): void {
  for (const call of site.property.transformers) {
    const options = call.values[call.name === 'Type' || call.name === 'Transform' ? 1 : 0];
    if (options instanceof Code || call.option('name') instanceof Code)
      throw obstacleAt(site, `has a @${call.name} whose options are not constants`, 'Write them out.');
    if (call.option('since') !== undefined || call.option('until') !== undefined)
      throw obstacleAt(site, 'is for some versions only', 'Use a group for each version.');
  }
}

/** The source of the groups of an `@Expose`, as they are written if they can be. */
function groupsOf({ editor }: Site, expose: DecoratorCall | undefined): string | undefined {
  const groups = expose?.option('groups');
  if (!expose || groups === undefined || (Array.isArray(groups) && groups.length === 0)) return undefined;
  const [{ node, scope }] = expose.written;
  const written = ts.isObjectLiteralExpression(node)
    ? node.properties.filter(ts.isPropertyAssignment).find(({ name }) => name.getText() === 'groups')
    : undefined;
  return written && scope.size === 0
    ? editor.code(new Code(written.initializer, scope))
    : editor.literal(groups, node);
}

function accessOptionsOf(site: Site, { forbidsOtherKeys }: ClassSettings): Options {
  const { property, access, editor, context, owner } = site;
  const groups = groupsOf(site, transformerOf(property, 'Expose'));
  // The key of a readOnly field is passed over in silence. One of no group is an unknown key.
  const isForbidden = access.isStripped && forbidsOtherKeys;
  // class-transformer finds no groups under the other name of a property, and so lets it in.
  const input = isForbidden
    ? '[]'
    : access.isRead && exposedName(property) === undefined
      ? groups
      : undefined;
  const output = access.isSent ? groups : undefined;
  const sides = Object.entries({ input, output }).filter(([, side]) => side !== undefined);
  const isAlike = input === output || (!isForbidden && (!access.isRead || !access.isSent));
  // Without a serializer, the name only told the program's own plainToInstance where to find the value.
  const isSentByName =
    access.isSent && (context.application.serializes || !context.usage.readDirectly.has(owner));
  const isRenamed = exposedName(property) !== undefined && (access.isRead || isSentByName);
  return {
    from: isRenamed && editor.layout.quote(exposedName(property) as string),
    aliases:
      isRenamed &&
      access.isRead &&
      !isExposed(property, 'input') &&
      `[${editor.layout.quote(property.name)}]`,
    readOnly: !access.isRead && !isForbidden && property.member.storage !== 'getter' && 'true',
    writeOnly: !access.isSent && 'true',
    groups: isAlike ? (input ?? output) : `{ ${sides.map((side) => side.join(': ')).join(', ')} }`,
  };
}

function presenceOptionsOf(
  { access, presence, shape }: Site,
  type: FieldType,
  settings: ClassSettings,
  isExempt: boolean,
): Options {
  const getsEmptyList = settings.takesInput && (type.decorator === 'ListOf' || type.decorator === 'HasMany');
  const isUnstated = access.isRead ? !presence.isEnforced && !presence.isMarkedOptional : true;
  return {
    optional: isUnstated && (getsEmptyList || (settings.enforces && !isExempt)) && 'true',
    nullable: (access.isRead ? presence.isNullable : shape.hasNull && access.isSent) && 'true',
  };
}

/** The type for a field whose functions are given the whole value, and may give anything. */
function typeForFunctions(site: Site, type: FieldType, output: Options, parsesWhole: boolean): FieldType {
  const { editor, access, property, context } = site;
  const isRelation = type.decorator === 'HasOne' || type.decorator === 'HasMany';
  const writes = !!output.compute || (transformsOf(site, 'output').length > 0 && !!output.serialize);
  const child = childOf(property, context);
  const childHides = child && propertiesOf(child).some(({ transformers }) => transformers.length > 0);
  if (writes && isRelation && (access.isRead || childHides))
    throw obstacleAt(
      site,
      'holds instances, and has a @Transform for output',
      'Add toClassOnly, or write it as "compute" by hand.',
    );
  if (
    writes &&
    !access.isRead &&
    (type.decorator !== 'Field' || (output.compute && /\bvalue\b/.test(output.compute)))
  )
    return freeForm(site, false);
  if (type.decorator !== 'ListOf' || !(writes || parsesWhole)) return type;
  return { ...type, decorator: 'Field', code: `${editor.use('listOf')}(${type.code})` };
}

/** The call that declares a field, such as `Field('string', { trim: true })`. */
export function declarationOf(
  site: Site,
  settings: ClassSettings,
  indent: string,
  constraints?: string,
): string {
  const { editor, access, property } = site;
  checkOptions(site);
  const transforms = access.isRead ? transformsOf(site, 'input') : [];
  const conversion = conversionOf(site, true);
  const isUnused = !access.isRead && !access.isSent && property.rules.length === 0;
  const declared = isUnused
    ? freeForm(site, false)
    : typeOf(site, transforms.length > 0 || conversion !== undefined);
  const input = access.isRead ? inputOptionsOf(site, declared, transforms) : {};
  const output = access.isSent ? outputOptionsOf(site) : {};
  const type = typeForFunctions(site, declared, output, transforms.length > 0);
  const { from, aliases, ...others } = accessOptionsOf(site, settings);
  const isExempt = !!others.readOnly || property.member.storage === 'getter';
  const options = {
    from,
    aliases,
    ...presenceOptionsOf(site, declared, settings, isExempt),
    ...input,
    constraints,
    ...others,
    ...output,
  };
  const entries = Object.entries(options)
    .filter(([, code]) => code)
    .map((entry) => entry.join(': '));
  const start = `${editor.use(type.decorator)}(${type.code}`;
  return entries.length > 0 ? editor.layout.braces(`${start}, `, entries, ')', indent) : `${start})`;
}
