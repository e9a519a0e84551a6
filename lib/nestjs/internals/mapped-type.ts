import type { Class } from '../../values/objects';
import { closureOf } from './closures';

/** How `PartialType`, `PickType`, `OmitType` or `IntersectionType` of a Nest package made a class. */
export interface Mapping {
  readonly sources: readonly Class[];
  readonly partial: boolean;
  readonly keeps: (property: string) => boolean;
}

export function isMappedType(target: Class): boolean {
  return Function.prototype.toString.call(target).includes('inheritPropertyInitializers');
}

const mappings = new WeakMap<Class, Mapping | undefined>();

function readMapping(mapped: Class): Mapping | undefined {
  const closure = closureOf(mapped);
  const { classRef, classRefs, classARef, classBRef, isInheritedPredicate } = closure?.variables ?? {};
  const sources = [classRef, classRefs, classARef, classBRef]
    .flat()
    .filter((source) => typeof source === 'function');
  if (!closure || sources.length === 0) return undefined;
  const narrows = /^(?:Pick|Omit)/.test(closure.madeBy);
  return {
    sources: sources as Class[],
    partial: closure.madeBy.startsWith('Partial'),
    keeps: narrows ? (isInheritedPredicate as Mapping['keeps']) : (): boolean => true,
  };
}

/** `undefined` if it cannot be found out. */
export function mappingOf(mapped: Class): Mapping | undefined {
  if (!mappings.has(mapped)) mappings.set(mapped, readMapping(mapped));
  return mappings.get(mapped);
}
