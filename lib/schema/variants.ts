import { throwSchemaError } from '../issues/schema-errors';
import { classFrom } from '../types/resolve-type';
import { type Class, extendsClass, isNothing, lineageOf, textOf } from '../values/objects';
import { declarationsOf, type Derivation } from './declarations';
import { deriveClass } from './derive';
import type { Schema, Tags, Variants } from './model';
import type { SchemaOptions } from './options';

/** Stands for every tag that no variant has, where there is an `otherwise`. */
export const OTHER_TAG = '\0otherwise';

interface Standing {
  variants: Variants | undefined;
  readonly tags: Map<string, Tags>;
}

function listedVariants(
  base: Class,
  { variants, otherwise }: NonNullable<SchemaOptions['discriminator']>,
): [string, Class][] {
  return Object.entries(otherwise ? { ...variants, [OTHER_TAG]: otherwise } : variants).map(
    ([tag, thunk]) => {
      const variant = classFrom(thunk);
      if (!extendsClass(variant, base))
        throwSchemaError(`the variant ${variant.name} must extend ${base.name}.`);
      return [tag, variant];
    },
  );
}

function applyDiscriminator(
  standing: Standing,
  target: Class,
  property: string,
  listed: [string, Class][],
): void {
  const below = listed.filter(([, variant]) => extendsClass(variant, target));
  if (below.some(([, variant]) => variant !== target))
    standing.variants ??= { property, classes: new Map(below) };
  const nearest = lineageOf(target).findLast((ancestor) =>
    listed.some(([, variant]) => variant === ancestor),
  );
  const named = listed.filter(([tag]) => tag !== OTHER_TAG);
  const isOther = listed.some(([tag, variant]) => tag === OTHER_TAG && variant === nearest);
  const own = isOther ? [] : named.filter(([, variant]) => variant === nearest).map(([tag]) => tag);
  const all = named.filter(([, variant]) => !isOther || variant !== nearest).map(([tag]) => tag);
  if (nearest) standing.tags.set(property, { own, all });
}

function applyDerivation(
  standing: Standing,
  target: Class,
  derivation: Derivation,
  schemaOf: (source: Class) => Schema,
): void {
  standing.variants = undefined;
  for (const source of derivation.sources.map(schemaOf)) {
    for (const [property, tags] of source.tags)
      if (derivation.keeps(property)) standing.tags.set(property, tags);
    if (!source.variants || !derivation.keeps(source.variants.property)) continue;
    const derived = new Map<Class, Class>([[source.target, target]]);
    for (const variant of source.variants.classes.values()) {
      if (derived.has(variant)) continue;
      derived.set(
        variant,
        deriveClass(`${target.name}${variant.name}`, { ...derivation, sources: [variant] }, schemaOf, target),
      );
    }
    const classes = new Map(
      [...source.variants.classes].map(([tag, variant]) => [tag, derived.get(variant) as Class]),
    );
    standing.variants = { property: source.variants.property, classes };
  }
}

/** Where a class stands under the discriminators of its ancestors: as a choice of variants, a variant, or both. */
export function resolveVariants(target: Class, schemaOf: (source: Class) => Schema): Standing {
  const standing: Standing = { variants: undefined, tags: new Map() };
  for (const ancestor of lineageOf(target)) {
    const own = declarationsOf(ancestor);
    if (own?.derivation) applyDerivation(standing, target, own.derivation, schemaOf);
    const discriminator = own?.options.discriminator;
    if (discriminator)
      applyDiscriminator(standing, target, discriminator.field, listedVariants(ancestor, discriminator));
  }
  return standing;
}

/** The tag of the variant that an existing object is: by its class, else by its tag property. */
export function tagFor({ property, classes }: Variants, object: object): string | undefined {
  const stated = textOf((object as Record<string, unknown>)[property]);
  let best: [tag: string, variant: Class] | undefined;
  for (const [tag, variant] of classes) {
    if (!(object instanceof variant)) continue;
    if (!best || (variant === best[1] ? tag === stated : extendsClass(variant, best[1])))
      best = [tag, variant];
  }
  if (best) return best[0];
  if (classes.has(stated)) return stated;
  return classes.has(OTHER_TAG) && !isNothing((object as Record<string, unknown>)[property])
    ? OTHER_TAG
    : undefined;
}
