import { Aggregate, defineSchema, Enforce, Field, HasMany, HasOne, PartialType, Rest } from 'class-morph';
import fc, { type Arbitrary } from 'fast-check';
import { itemsOf, type Kind, kinds, mostly } from './generated-values';

type Json = Record<string, any>;
type Constructor = new () => object;

interface FieldModel {
  readonly form: 'value' | 'one' | 'many' | 'flat' | 'aggregate' | 'self' | 'selves';
  readonly kind: Kind;
  readonly child: ClassModel | undefined;
  readonly enforced: boolean;
  readonly nullable: boolean;
  readonly hasDefault: boolean;
  readonly underPath: boolean;
  readonly access: 'readOnly' | 'writeOnly' | undefined;
}

export interface ClassModel {
  readonly fields: readonly FieldModel[];
  readonly variants: readonly (readonly FieldModel[])[];
  readonly strict: boolean;
  /** The type of a `@Rest`. A class that may be read from flat keys cannot have one. */
  readonly rest?: 'json' | 'integer' | 'uuid';
}

const seldom = mostly(fc.constant(false), fc.constant(true), 4);

function fieldModels(depth: number, forms: readonly FieldModel['form'][]): Arbitrary<FieldModel[]> {
  const field = fc.constantFrom(...forms).chain((form) =>
    fc.record<FieldModel>({
      form: fc.constant(form),
      kind: kinds,
      child: childModel(form, depth),
      enforced: fc.boolean(),
      nullable: seldom,
      hasDefault: seldom,
      underPath: seldom,
      access: mostly<FieldModel['access']>(
        fc.constant(undefined),
        fc.constantFrom('readOnly', 'writeOnly'),
        8,
      ),
    }),
  );
  return fc.array(field, { minLength: 1, maxLength: 3 });
}

function childModel(form: FieldModel['form'], depth: number): Arbitrary<ClassModel | undefined> {
  if (form === 'flat') return classModels(depth - 1);
  if (form === 'one' || form === 'many') return withRest(classModels(depth - 1));
  if (form !== 'aggregate') return fc.constant(undefined);
  return fieldModels(0, ['value']).map((parts) => ({
    fields: parts.map((part) => ({ ...part, access: undefined })),
    variants: [],
    strict: false,
  }));
}

/** The records have the number 1 under an unknown key, which only some of these types take. */
function withRest(models: Arbitrary<ClassModel>): Arbitrary<ClassModel> {
  const rests = mostly<ClassModel['rest']>(
    fc.constant(undefined),
    fc.constantFrom('json', 'integer', 'uuid'),
    3,
  );
  return fc.tuple(models, rests).map(([model, rest]) => ({ ...model, rest, strict: model.strict && !rest }));
}

export function classModels(depth = 2): Arbitrary<ClassModel> {
  const nested = depth > 0 ? (['one', 'many', 'flat', 'flat', 'aggregate', 'self', 'selves'] as const) : [];
  const fields = fieldModels(depth, ['value', 'value', 'value', ...nested]);
  const variant = fieldModels(0, ['value', 'value', 'aggregate']);
  const variants = mostly(
    fc.constant<FieldModel[][]>([]),
    fc.array(variant, { minLength: 1, maxLength: 2 }),
    3,
  );
  return fc.record({ fields, variants, strict: seldom });
}

/** Where a class stands. Its field names start with `name`, so flat keys never clash. */
interface Place {
  readonly name: string;
  readonly prefix: string;
  readonly partial: boolean;
  /** Within flat keys, a null beside other nulls stands for the whole child. */
  readonly flat: boolean;
  readonly levels: number;
}

function isSpread({ form }: FieldModel): boolean {
  return form === 'flat' || form === 'aggregate';
}

function isEnforced({ enforced, access, form }: FieldModel): boolean {
  return enforced && access !== 'readOnly' && form !== 'self';
}

function declaration(field: FieldModel, name: string, self: () => Constructor): unknown[] {
  const { form, kind, child, nullable, access } = field;
  const options: any = {
    nullable,
    ...(access && { [access]: true }),
    ...(field.underPath && !isSpread(field) && { from: ['shared', name] }),
  };
  const target = child ? declareClass(child, `${name}x`) : undefined;
  const preset = field.hasDefault || access === 'readOnly' ? kind.preset : undefined;
  const same = (value: unknown): any => value;
  const decorators = {
    value: () => Field(kind.type, { ...kind.options, ...options, default: preset }),
    one: () => HasOne(() => target!, options),
    many: () => HasMany(() => target!, options),
    flat: () => HasOne(() => target!, { ...options, prefix: name }),
    aggregate: () => Aggregate(() => target!, same, { ...options, split: same }),
    self: () => HasOne(self, options),
    selves: () => HasMany(self, options),
  };
  return [decorators[form](), ...(isEnforced(field) ? [Enforce()] : [])];
}

export function declareClass({ fields, variants, strict, rest }: ClassModel, name = 'f'): Constructor {
  class Generated {}
  const entries = (list: readonly FieldModel[], start: string): any =>
    Object.fromEntries(
      list.map((field, index) => [start + index, declaration(field, start + index, () => Generated)]),
    );
  const subclasses = variants.map((own, index) => {
    const variant = defineSchema(class Variant extends Generated {}, entries(own, `${name}v${index}x`));
    return [`tag${index}`, () => variant];
  });
  return defineSchema(
    Generated,
    { ...entries(fields, name), ...(rest && { others: Rest(rest) }) },
    {
      unknownKeys: strict ? 'error' : 'strip',
      ...(variants.length > 0 && {
        discriminator: { field: `${name}tag`, variants: Object.fromEntries(subclasses) },
      }),
    },
  );
}

function merged(pieces: readonly Json[]): Json {
  const result: Json = {};
  for (const [key, value] of pieces.flatMap(Object.entries))
    result[key] = key.endsWith('shared') ? { ...result[key], ...value } : value;
  return result;
}

function placeWithin({ form }: FieldModel, name: string, place: Place): Place {
  const prefix = form === 'flat' ? `${place.prefix}${name}_` : place.prefix;
  return { ...place, name: `${name}x`, prefix, flat: true, partial: place.partial && form === 'flat' };
}

function keyed({ underPath }: FieldModel, name: string, { prefix }: Place, value: unknown): Json {
  return underPath ? { [`${prefix}shared`]: { [name]: value } } : { [prefix + name]: value };
}

function holdsOnlyNulls(record: Json): boolean {
  return Object.entries(record).every(([key, value]) =>
    key.endsWith('shared') ? holdsOnlyNulls(value) : value === null || key === 'extra',
  );
}

/** A null child in flat keys. */
function nullsFor({ fields, variants }: ClassModel, place: Place): Json {
  const nulls = (list: readonly FieldModel[], start: string): Json[] =>
    list.map((field, index) => {
      if (field.access === 'readOnly') return {};
      return isSpread(field)
        ? nullsFor(field.child!, placeWithin(field, start + index, place))
        : keyed(field, start + index, place, null);
    });
  return merged([
    ...nulls(fields, place.name),
    ...variants.flatMap((own, index) => nulls(own, `${place.name}v${index}x`)),
    variants.length > 0 ? { [`${place.prefix}${place.name}tag`]: null } : {},
  ]);
}

/** The keys that one field adds to its record. */
function piecesOf(field: FieldModel, name: string, owner: ClassModel, place: Place): Arbitrary<Json> {
  const { form, nullable, child } = field;
  const recursive = form === 'self' || form === 'selves';
  if (field.access === 'readOnly' || (recursive && place.levels === 0)) return fc.constant({});
  const absent = (given: Arbitrary<Json>): Arbitrary<Json> =>
    mostly(given, fc.constant({}), isEnforced(field) && !place.partial ? 25 : 3);
  const inner = { ...place, name: `${name}x`, prefix: '', flat: false };
  if (isSpread(field)) {
    const within = placeWithin(field, name, place);
    // `cast` is lenient here too, and takes an aggregate with a null in just some parts for an empty one.
    const lenient = form === 'aggregate' && (nullable || !(isEnforced(field) || place.partial));
    const given = records(child!, within).map((keys) => (lenient && holdsOnlyNulls(keys) ? {} : keys));
    return absent(nullable ? mostly(given, fc.constant(nullsFor(child!, within)), 3) : given);
  }
  const object = (): Arbitrary<unknown> => {
    const own = recursive
      ? records(owner, { ...inner, name: place.name, levels: place.levels - 1 })
      : records(child!, inner);
    return mostly<unknown>(own, fc.constantFrom('text', [[]]), 60);
  };
  const values =
    form === 'value' ? field.kind.values : form === 'one' || form === 'self' ? object() : itemsOf(object());
  // Elsewhere `cast` is lenient, and takes a null for an absent value.
  const judgesNull = nullable || (!place.flat && (isEnforced(field) || place.partial));
  return absent(
    (judgesNull ? mostly(values, fc.constant(null), nullable ? 3 : 25) : values).map((value) =>
      keyed(field, name, place, value),
    ),
  );
}

function records(model: ClassModel, place: Place): Arbitrary<Json> {
  const pieces = (fields: readonly FieldModel[], start: string): Arbitrary<Json>[] =>
    fields.map((field, index) => piecesOf(field, start + index, model, place));
  const tagKey = `${place.prefix}${place.name}tag`;
  const variants = model.variants.map((fields, index) => {
    const tag = mostly<Json>(
      fc.constant({ [tagKey]: `tag${index}` }),
      fc.constantFrom({}, { [tagKey]: 'other' }),
      8,
    );
    return fc.tuple(tag, ...pieces(fields, `${place.name}v${index}x`)).map(merged);
  });
  const extra = mostly<Json>(fc.constant({}), fc.constant({ extra: 1 }), 12);
  return fc
    .tuple(
      ...pieces(model.fields, place.name),
      extra,
      ...(variants.length > 0 ? [fc.oneof(...variants)] : []),
    )
    .map(merged);
}

/** A class with canonical input for it, good and bad. */
export function subjects(partial: boolean): Arbitrary<{ target: Constructor; inputs: Json[] }> {
  return withRest(classModels()).chain((model) =>
    fc
      .array(records(model, { name: 'f', prefix: '', partial, flat: false, levels: 1 }), {
        minLength: 12,
        maxLength: 12,
      })
      .map((inputs) => ({
        inputs,
        target: partial ? PartialType(declareClass(model)) : declareClass(model),
      })),
  );
}
