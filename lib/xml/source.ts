import { checkOption } from '../issues/option-checks';
import { OBJECT_SOURCE } from '../sources/keyed';
import type { Locator, Site, Source } from '../sources/source';
import { pathsOf } from './field-paths';
import { ElementLocator } from './locator';
import { NAMESPACES } from './namespaces';
import { parsePath } from './path/parse-path';
import { throwSchemaError } from '../issues/schema-errors';
import { leafOf } from '../types/contract';

/** An `xpath` says where the child's own element is, so a `prefix` beside it is left to the other formats. */
function prefixOf(site: Site): string | undefined {
  return site.field.options.xpath === undefined ? OBJECT_SOURCE.prefixOf(site) : undefined;
}

function locate(site: Site): Locator {
  const { schema, field, included } = site;
  checkOption('namespaces', schema.options.namespaces, { namespaces: NAMESPACES });
  // A bad path is a mistake in any call. A name that XML cannot have matters only if it is read.
  if (!included && field.options.xpath !== undefined) parsePath(field.options.xpath);
  const hasNoPlace = field.kind === 'aggregate' || (field.kind === 'hasOne' && prefixOf(site) !== undefined);
  const leaf = leafOf(field.type);
  const parts = included && leaf.kind === 'scalar' ? leaf.composition : undefined;
  if (
    parts &&
    (parts.kind === 'tupleOf' || parts.parts.some((part) => part.kind !== 'scalar' || part.composition))
  )
    throwSchemaError(
      'XML holds a union of plain values only, and no tuple. Use a discriminator, or leave the field out with "except".',
    );
  if (included && !hasNoPlace) return new ElementLocator(site, pathsOf(site));
  const path = [field.property];
  return { find: () => undefined, pathIn: () => path };
}

export const XML_SOURCE: Source = { kind: 'format', locate, prefixOf, pathsByProperty: true };
