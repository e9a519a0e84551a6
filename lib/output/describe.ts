import { isEnforced, isNullable, isReadOnly } from '../plan/presence';
import { groupsOf } from '../plan/inclusion';
import { inputNames } from '../plan/names';
import { constraintsIn } from '../rules/class-validator/constraints';
import type { Field, FieldKind, Schema } from '../schema/model';
import type { Coerce, Naming } from '../schema/options';
import { leafOf, type Type } from '../types/contract';
import { type Class, definedIn } from '../values/objects';
import { OTHER_TAG } from '../schema/variants';

/** One field, as `Morph.describe` gives it. */
export interface FieldDescription {
  /** The property. */
  readonly name: string;
  readonly kind: FieldKind;
  /** Such as `'integer'`, `'oneOf'` or `'listOf(string)'`. An instance is `'object'`. */
  readonly type: string;
  /** The input key, or the path of keys. */
  readonly from: string | readonly string[];
  /** A cast needs a value for it. */
  readonly required: boolean;
  readonly nullable: boolean;
  readonly key: boolean;
  readonly immutable: boolean;
  readonly readOnly: boolean;
  readonly writeOnly: boolean;
  readonly deprecated: boolean;
  /** The class of the instances that it holds. */
  readonly target?: Class;
  /** The members of a `oneOf`. */
  readonly values?: readonly unknown[];
  readonly groups?: { readonly input?: readonly string[]; readonly output?: readonly string[] };
  readonly timeZone?: string;
  readonly lock?: 'check' | 'increment';
  /** Set if the relation points at existing rows. */
  readonly link?: true;
  readonly removeWhen?: string;
  /** Set if what is written comes from `compute`. */
  readonly computed?: true;
  /** Set if `requiredIf` may demand it. */
  readonly conditional?: true;
  /** Set for the `@Rest`. */
  readonly rest?: true;
  readonly checkbox?: boolean;
  readonly coerce?: Coerce;
  readonly stopAtFirst?: boolean;
  readonly prefix?: string;
  readonly xpath?: string;
  readonly label?: string;
  readonly column?: number;
  readonly width?: number;
  readonly align?: 'left' | 'right';
  readonly pad?: string;
  readonly whitespace?: 'preserve';
  readonly description?: string;
}

/** A class, as `Morph.describe` gives it. */
export interface SchemaDescription {
  readonly name: string;
  readonly description?: string;
  /** In declaration order, inherited ones first. */
  readonly fields: readonly FieldDescription[];
  /** The property that picks a variant, and the classes by tag. */
  readonly discriminator?: {
    readonly field: string;
    readonly variants: Readonly<Record<string, Class>>;
    readonly otherwise?: Class;
  };
}

function frozen<Shape extends object>(shape: Shape): Readonly<Shape> {
  return Object.freeze(definedIn(shape) as Shape);
}

/** As it is declared, with what may be null inside it and the type of its keys. */
function nameOf(type: Type): string {
  const nameOfPart = (part: Type): string => (part.nullable ? `nullable(${nameOf(part)})` : nameOf(part));
  if (type.kind === 'scalar' && type.composition)
    return `${type.composition.kind}(${type.composition.parts.map(nameOfPart).join(', ')})`;
  if (type.kind !== 'container') return type.name;
  const { name, keyType } = type.container;
  return `${name}Of(${nameOfPart(type.element)}${keyType ? `, { keys: ${keyType.name} }` : ''})`;
}

function describeField(field: Field, schema: Schema, naming: Naming | undefined): FieldDescription {
  const { options } = field;
  const constraints = constraintsIn(schema.options, field.constraints);
  const [from] = inputNames(field, schema.options.naming ?? field.naming ?? naming);
  const leaf = leafOf(field.type);
  const [input, output] = (['input', 'output'] as const)
    .map((io) => groupsOf(field, io))
    .map((groups) => groups && Object.freeze([...groups]));
  return frozen({
    name: field.property,
    kind: field.kind,
    type: nameOf(field.type),
    from: from.length === 1 ? from[0] : Object.freeze(from),
    required: !field.partial && isEnforced(field, schema, constraints),
    nullable: isNullable(field, constraints),
    key: schema.keys.includes(field),
    immutable: options.immutable === true,
    readOnly: isReadOnly(field, schema),
    writeOnly: options.writeOnly === true,
    deprecated: options.deprecated === true,
    target: leaf.kind === 'class' ? leaf.target() : undefined,
    values: leaf.kind === 'scalar' ? leaf.members : undefined,
    groups: options.groups && frozen({ input, output }),
    timeZone: options.timeZone,
    lock: options.lock,
    link: options.link && true,
    removeWhen: options.removeWhen,
    computed: options.compute && true,
    conditional: options.requiredIf && true,
    rest: field.rest,
    checkbox: options.checkbox,
    coerce: options.coerce,
    stopAtFirst: options.stopAtFirst,
    prefix: options.prefix,
    xpath: options.xpath,
    label: options.label,
    column: options.column,
    width: options.width,
    align: options.align,
    pad: options.pad,
    whitespace: options.whitespace,
    description: options.description,
  });
}

export function describeSchema(schema: Schema, naming: Naming | undefined): SchemaDescription {
  const { name, options, fields, variants } = schema;
  return frozen({
    name,
    description: options.description,
    fields: Object.freeze(
      fields.filter(({ implied }) => !implied).map((field) => describeField(field, schema, naming)),
    ),
    discriminator:
      variants &&
      frozen({
        field: variants.property,
        variants: frozen(Object.fromEntries([...variants.classes].filter(([tag]) => tag !== OTHER_TAG))),
        otherwise: variants.classes.get(OTHER_TAG),
      }),
  });
}
