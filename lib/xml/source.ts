import { checkOption } from '../issues/mistakes';
import { Problem } from '../issues/problem';
import type { Run } from '../issues/run';
import type { Variants } from '../schema/model';
import { schemaOf } from '../schema/schema-of';
import { OBJECT_SOURCE } from '../sources/keyed';
import type { Locator, Site, Source } from '../sources/source';
import type { Cursor } from './cursor';
import { type FieldPath, pathsOf } from './field-paths';
import { NAMESPACES } from './namespaces';
import { parsePath } from './path/parse-path';
import { fromMatches } from './raw-values';

type Find = Locator['find'];

/** An `xpath` says where the child's own element is, so a `prefix` beside it is left to the other formats. */
function prefixOf(site: Site): string | undefined {
  return site.field.options.xpath === undefined ? OBJECT_SOURCE.prefixOf(site) : undefined;
}

function stop(run: Run, thrown: unknown): Problem {
  if (!(thrown instanceof Problem)) throw thrown;
  return (run.stoppedBy ??= thrown);
}

function finder({ schema, field }: Site, paths: readonly FieldPath[]): Find {
  const { namespaces } = schema.options;
  const convert = fromMatches(field.type, field.options.separator);
  return (record, run) => {
    const cursor = record as Cursor;
    const prefixes = cursor.prefixes.within(namespaces);
    for (const { first } of paths) {
      const matches = cursor.selector.select(first, cursor.element, prefixes);
      if (matches.length === 0) continue;
      try {
        return convert(matches, cursor, prefixes);
      } catch (thrown) {
        return stop(run, thrown);
      }
    }
    return undefined;
  };
}

/** Once the tag is known, so are the variant's namespaces, which the parts of its aggregates read from the record. */
function tagFinder(find: Find, { classes }: Variants): Find {
  return (record, run) => {
    const cursor = record as Cursor;
    const tag = find(cursor, run);
    const variant = typeof tag === 'string' && classes.get(tag.trim());
    if (variant) cursor.prefixes = cursor.prefixes.within(schemaOf(variant).options.namespaces);
    return tag;
  };
}

function locate(site: Site): Locator {
  const { schema, field, included } = site;
  const path = [field.property];
  const pathIn = (): string[] => path;
  checkOption('namespaces', schema.options.namespaces, { namespaces: NAMESPACES });
  // A bad path is a mistake in any call. A name that XML cannot have matters only if it is read.
  if (!included && field.options.xpath !== undefined) parsePath(field.options.xpath);
  const hasNoPlace = field.kind === 'aggregate' || (field.kind === 'hasOne' && prefixOf(site) !== undefined);
  if (!included || hasNoPlace) return { find: () => undefined, pathIn };
  const paths = pathsOf(site);
  const find = finder(site, paths);
  return {
    find: schema.variants?.property === field.property ? tagFinder(find, schema.variants) : find,
    pathIn,
    params: { xpath: paths.map(({ text }) => text).join(' | ') },
  };
}

export const XML_SOURCE: Source = { kind: 'format', locate, prefixOf, pathsByProperty: true };
