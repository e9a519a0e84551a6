import { checkOptions, FLAG, TEXTS } from '../issues/option-checks';
import { throwSchemaError, unknownName, within } from '../issues/schema-errors';
import type { Class } from '../values/objects';
import { deriveClass } from './derive';
import type { DataKey, DataOf, DeepPartial, InstancesOf } from './instance-types';
import { propertiesOf, schemaOf } from './schema-of';

const partials = { deep: new WeakMap<Class, Class>(), shallow: new WeakMap<Class, Class>() };

/**
 * A class for patches: every field may be absent, at any depth, and no default or initializer applies. Its
 * instances have no property for what was absent, and are meant for `Morph.update`.
 * With `deep: false` it is for one level, as Nest's is, and a child that is sent must be whole.
 * @example class UpdateOrder extends PartialType(Order) {}
 */
export function PartialType<Instance extends object, Deep extends boolean = true>(
  source: Class<Instance>,
  options: { deep?: Deep } = {},
): new () => [NoInfer<Deep>] extends [true] ? DeepPartial<Instance> : Partial<DataOf<Instance>> {
  // As a callback of `map` it is given an index.
  if (typeof options !== 'number') within('PartialType', () => checkOptions(options, { deep: FLAG }));
  const shallow = options.deep === false;
  const known = shallow ? partials.shallow : partials.deep;
  const partial =
    known.get(source) ??
    deriveClass(
      `Partial${source?.name}`,
      { sources: [source], partial: true, shallow, keeps: () => true },
      schemaOf,
    );
  known.set(source, partial);
  return partial as never;
}

function narrowed(verb: 'Pick' | 'Omit', source: Class, properties: readonly string[]): Class {
  if (!TEXTS[1](properties)) throwSchemaError(`${verb}Type takes the field names as a list.`);
  const name = `${verb}${source?.name}`;
  const named = new Set(properties);
  // The names are checked at first use: in an import cycle the source cannot be resolved yet.
  const check = (): void => {
    const known = propertiesOf(schemaOf(source));
    for (const property of named)
      if (!known.includes(property)) within(name, () => unknownName('field', property, known));
  };
  const keeps = (property: string): boolean => named.has(property) === (verb === 'Pick');
  return deriveClass(name, { sources: [source], partial: false, keeps, check }, schemaOf);
}

/** A class with just the named fields of another, and their rules, defaults and initializers. */
export function PickType<Instance extends object, Key extends DataKey<Instance>>(
  source: Class<Instance>,
  properties: readonly Key[],
): new () => Pick<Instance, NoInfer<Key>> {
  return narrowed('Pick', source, properties) as new () => Pick<Instance, Key>;
}

/** A class with all but the named fields of another, and their rules, defaults and initializers. */
export function OmitType<Instance extends object, Key extends DataKey<Instance>>(
  source: Class<Instance>,
  properties: readonly Key[],
): new () => Omit<DataOf<Instance>, NoInfer<Key>> {
  return narrowed('Omit', source, properties) as new () => Omit<DataOf<Instance>, Key>;
}

/** A class with the fields and checks of all the given ones. */
export function IntersectionType<Sources extends readonly [Class, ...Class[]]>(
  ...sources: Sources
): new () => InstancesOf<Sources> {
  const name = sources.map((source) => source?.name).join('And');
  return deriveClass(
    name,
    { sources, partial: false, keeps: () => true },
    schemaOf,
  ) as new () => InstancesOf<Sources>;
}
