import type { Application } from '../source/application';
import type { SourceClass } from '../source/classes';
import { actsOn, callsNamed, propertiesOf, type Property, transformerOf } from '../source/properties';

/** Which ways a property went, in one class. */
export interface Access {
  /** A client could set it. */
  readonly isRead: boolean;
  /** It was `whitelist` that kept the client out, and not class-transformer. */
  readonly isStripped: boolean;
  readonly isSent: boolean;
}

export function isExposed({ transformers }: Property, direction: 'input' | 'output'): boolean {
  return callsNamed(transformers, 'Expose').some((call) => actsOn(call, direction));
}

function isExcluded({ transformers }: Property, direction: 'input' | 'output'): boolean {
  return callsNamed(transformers, 'Exclude').some((call) => actsOn(call, direction));
}

/** The key that `@Expose` gives it, if that is another. */
export function exposedName(property: Property): string | undefined {
  const name = transformerOf(property, 'Expose')?.option('name');
  return typeof name === 'string' && name !== property.name ? name : undefined;
}

/** `true` if the class says that only exposed properties count, `false` if it says that all do. */
function ownStrategy({ calls }: SourceClass): boolean | undefined {
  const [excludes, exposes] = ['Exclude', 'Expose'].map((name) => callsNamed(calls, name).length > 0);
  return excludes === exposes ? undefined : excludes;
}

/** An `@Expose()` without a name or groups on a plain property has no other purpose than to choose what is sent. */
function choosesByExpose(owner: SourceClass): boolean {
  return propertiesOf(owner).some((property) => {
    const expose = transformerOf(property, 'Expose');
    return expose && property.member.storage === 'data' && expose.option('groups') === undefined;
  });
}

export function sendsOnlyExposed(owner: SourceClass, { needsExpose, onlyExposed }: Application): boolean {
  return (
    ownStrategy(owner) === true ||
    needsExpose === 'always' ||
    onlyExposed.has(owner) ||
    (needsExpose === 'where used' && choosesByExpose(owner))
  );
}

/** `isFiltered` tells whether `whitelist` looked into instances of the class. */
export function accessOf(
  property: Property,
  owner: SourceClass,
  application: Application,
  isFiltered: boolean,
): Access {
  const { name, rules, member } = property;
  const readsOnlyExposed = ownStrategy(owner) === true || application.everyPipeHas('excludeExtraneousValues');
  // class-transformer looks for an exclusion under the key, and so finds none for a property that it renames.
  const isCopied =
    member.storage !== 'getter' &&
    (!readsOnlyExposed || isExposed(property, 'input')) &&
    (exposedName(property) !== undefined || !isExcluded(property, 'input'));
  const isWhitelisted = rules.length > 0 || !isFiltered;
  const isListed =
    isExposed(property, 'output') || (member.storage === 'data' && !sendsOnlyExposed(owner, application));
  return {
    isRead: isCopied && isWhitelisted,
    isStripped: isCopied && !isWhitelisted,
    isSent:
      isListed &&
      (member.storage === 'data' || !application.lacksSerializer) &&
      !isExcluded(property, 'output') &&
      !application.hiddenPrefixes.some((prefix) => name.startsWith(prefix)),
  };
}
