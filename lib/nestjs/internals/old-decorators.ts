import { plansBelow } from '../../output/json-schema/reach';
import type { Plan } from '../../plan/model';
import { addEntries, type Entry, ownEntries } from '../../rules/class-validator/store';
import { type Derivation, declarationsOf } from '../../schema/declarations';
import { schemaOf } from '../../schema/schema-of';
import { leafOf } from '../../types/contract';
import { type Class, type Dictionary, isMap, lineageOf } from '../../values/objects';
import { optionalPackage } from '../nest';
import { STORES, transformerStorage } from './class-transformer';

// For a trial, the old pipe must find on a Morph class what it found before. Nest's mapped types copy the decorators of
// both libraries to the derived class, and Morph's do not.

function copyTransformers(
  storage: Dictionary | undefined,
  target: Class,
  { sources, keeps }: Derivation,
): void {
  for (const store of Object.values(STORES)
    .map((key) => storage?.[key])
    .filter(isMap)) {
    const copies = new Map<unknown, unknown>();
    for (const byProperty of sources
      .flatMap(lineageOf)
      .map((source) => store.get(source))
      .filter(isMap)) {
      for (const [property, stored] of byProperty) {
        const earlier = copies.get(property);
        if (typeof property === 'string' && keeps(property))
          copies.set(
            property,
            Array.isArray(earlier) ? [...(stored as unknown[]), ...(earlier as unknown[])] : stored,
          );
      }
    }
    if (copies.size > 0) store.set(target, copies);
  }
}

function optionalEntry(propertyName: string): Entry {
  const isThere = (object: Dictionary): boolean =>
    object[propertyName] !== undefined && object[propertyName] !== null;
  return { type: 'conditionalValidation', name: 'isOptional', propertyName, constraints: [isThere] };
}

function completeDerived(storage: Dictionary | undefined, derived: Class): void {
  const declarations = declarationsOf(derived);
  const derivation = declarations?.derivation;
  if (!derivation || derivation.hasCopiedConstraints) return;
  for (const source of derivation.sources.flatMap(lineageOf)) completeDerived(storage, source);
  const { fields } = schemaOf(derived);
  declarations.derivation = { ...derivation, hasCopiedConstraints: true };
  copyTransformers(storage, derived, derivation);
  for (const { property, constraints, owner } of fields.filter((field) => field.constraints.length > 0)) {
    addEntries(derived, [...constraints, ...(derivation.partial ? [optionalEntry(property)] : [])]);
    const emitted: unknown = Reflect.getMetadata('design:type', owner.prototype, property);
    if (emitted) Reflect.defineMetadata('design:type', emitted, derived.prototype, property);
  }
}

/** Without `@Type`, `@ValidateNested` would let a child through unchecked. */
async function nameChildren(storage: Dictionary | undefined, { schema }: Plan): Promise<void> {
  const { Type } = (await optionalPackage('class-transformer')) ?? {};
  const [types, { target }] = [storage?.[STORES.Type], schema];
  for (const { property, type, owner } of isMap(types) ? schema.fields : []) {
    const leaf = leafOf(type);
    const isNested = lineageOf(owner)
      .flatMap(ownEntries)
      .some((entry) => entry.propertyName === property && entry.type === 'nestedValidation');
    const isNamed = lineageOf(target).some((each) =>
      ((types as Map<unknown, unknown>).get(each) as Map<string, unknown> | undefined)?.has(property),
    );
    if (leaf.kind === 'class' && isNested && !isNamed)
      (Type as (child: () => Class) => PropertyDecorator)(leaf.target)(target.prototype as object, property);
  }
}

/** Does so for a class and all those below it. */
export async function completeOldDecorators(root: Plan): Promise<void> {
  const storage = await transformerStorage();
  const plans = new Set([root]);
  for (const plan of plans) {
    for (const ancestor of lineageOf(plan.schema.target)) completeDerived(storage, ancestor);
    await nameChildren(storage, plan);
    for (const below of plansBelow(plan)) plans.add(below);
  }
}
