import type { PathSegment } from '../issues/issue';
import { throwSchemaError } from '../issues/schema-errors';
import { completePrefix } from '../schema/naming';
import type { Locator, Site, Source } from '../sources/source';
import { leafOf } from '../types/contract';
import { cellReader, type ReadCell } from './cells/read-cell';
import type { Sheet } from './sheet';

function headerOf({ field, names, prefix }: Site): string {
  return field.options.label === undefined ? names[0].join('.') : prefix + field.options.label;
}

export class CellLocator implements Locator {
  /** Its place among the columns of the root class, once those are known. A relation or aggregate has none. */
  column = -1;
  readonly header: string;
  readonly aliases: readonly string[];
  private readonly read: ReadCell | undefined;
  private readonly parses: boolean;
  private readonly collects: boolean;

  constructor(site: Site) {
    this.header = headerOf(site);
    this.aliases = site.names.slice(1).map(([alias]) => alias);
    this.collects = site.field.kind === 'listOf';
    this.parses = site.field.options.parse !== undefined;
    this.read = site.included ? cellReader(site.field) : undefined;
  }

  find(sheet: Sheet): unknown {
    const { positions, repeats } = sheet.placement;
    const all = this.collects ? repeats[this.column] : undefined;
    return all === undefined ? this.valueAt(positions[this.column], sheet) : this.itemsAt(all, sheet);
  }

  pathIn({ placement: { headers, positions } }: Sheet): readonly PathSegment[] {
    return [headers[positions[this.column]] || this.header];
  }

  private itemsAt(positions: readonly number[], sheet: Sheet): unknown[] | null {
    const items = positions.flatMap((position) => this.valueAt(position, sheet) ?? []);
    return items.length > 0 ? items : null;
  }

  private valueAt(position: number, sheet: Sheet): unknown {
    if (position < 0) return undefined;
    const text = sheet.text(position, this.parses);
    if (this.read === undefined || text === null) return text;
    sheet.position = sheet.marks.column = position;
    return this.read(text, sheet);
  }
}

export const CSV_SOURCE: Source = {
  kind: 'format',
  blanksAreMissing: true,
  locate(site) {
    const { field, included } = site;
    if (included && field.kind !== 'hasOne' && leafOf(field.type).kind === 'class') {
      const what = field.kind === 'hasMany' ? 'a @HasMany' : 'a collection of instances';
      throwSchemaError(`${what} does not fit in a CSV row. Leave it out with "except".`);
    }
    return new CellLocator(site);
  },
  prefixOf(site) {
    const { prefix } = site.field.options;
    return prefix === undefined ? `${headerOf(site)}_` : site.prefix + completePrefix(prefix);
  },
};
