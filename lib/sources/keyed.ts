import type { Run } from '../issues/run';
import type { FieldKind } from '../schema/model';
import { completePrefix } from '../schema/naming';
import type { Accessor } from '../schema/options';
import { type Dictionary, isInheritedName, isNothing, readPath } from '../values/objects';
import type { KeyPath, Locator, Site, Source } from './source';

type Read = (record: unknown, name: KeyPath, run: Run) => unknown;

function locatorOf(names: readonly KeyPath[], read: Read): Locator {
  const [first] = names;
  if (names.length === 1) return { find: (record, run) => read(record, first, run), pathIn: () => first };
  return {
    find(record, run) {
      let value: unknown;
      for (let index = 0; index < names.length && value === undefined; index++)
        value = read(record, names[index], run);
      return value;
    },
    pathIn: (record, run) => names.find((name) => read(record, name, run) !== undefined) ?? first,
  };
}

function prefixOf({ field, prefix }: Site): string | undefined {
  return field.options.prefix === undefined ? undefined : prefix + completePrefix(field.options.prefix);
}

/** `issuePath` is for a value that is found under one name and reported under another. */
export function objectLocator(names: readonly KeyPath[], issuePath?: KeyPath): Locator {
  const [[key, ...deeper]] = names;
  const locator = locatorOf(names, readPath);
  const pathIn = issuePath ? (): KeyPath => issuePath : locator.pathIn;
  if (names.length > 1 || deeper.length > 0 || isInheritedName(key)) return { find: locator.find, pathIn };
  return { find: (record) => (record as Dictionary)[key], pathIn, key };
}

export const OBJECT_SOURCE: Source = {
  kind: 'object',
  locate: ({ names }) => objectLocator(names),
  prefixOf,
  readKey: (record, key) => readPath(record, [key]),
};

function accessorSource(accessorIn: (run: Run) => Accessor): Source {
  const reader =
    (kind: FieldKind): Read =>
    (record, name, run) => {
      const accessor = accessorIn(run);
      let holder = record;
      for (let index = 0; index < name.length - 1 && !isNothing(holder); index++)
        holder = accessor.hasOne(holder, name[index]);
      return isNothing(holder)
        ? undefined
        : accessor[kind === 'aggregate' ? 'field' : kind](holder, name[name.length - 1]);
    };
  return {
    kind: 'accessor',
    locate: ({ names, field }) => locatorOf(names, reader(field.kind)),
    prefixOf,
    readKey: (record, key, run) => accessorIn(run).field(record, key),
  };
}

/** Looks the accessor up in each call, so that one written inline does not make a new plan every time. */
export const CALL_ACCESSOR_SOURCE: Source = accessorSource((run) => run.settings.accessor as Accessor);

const declared = new WeakMap<Accessor, Source>();

export function sourceFor(accessor: Accessor): Source {
  const source = declared.get(accessor) ?? accessorSource(() => accessor);
  declared.set(accessor, source);
  return source;
}
