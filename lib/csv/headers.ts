import { Problem, UNKNOWN_KEY } from '../issues/problem';
import { unguard } from './cells/formulas';
import type { Column } from './columns';
import type { Placement } from './sheet';

const MOST_LISTED_HEADERS = 100;
const LONGEST_LISTED_HEADER = 100;

export interface Match {
  readonly placement: Placement;
  /** How many columns the row names. */
  readonly score: number;
  /** Why the file cannot be read under this header. */
  readonly problems: readonly Problem[];
}

export function loosely(header: string): string {
  return header
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]+/g, '');
}

function columnsBy(
  keysOf: (column: Column) => readonly string[],
  columns: readonly Column[],
): Map<string, number[]> {
  const found = new Map<string, number[]>();
  columns.forEach((column, index) => {
    const keys = column.position === undefined ? keysOf(column) : [];
    for (const key of new Set(keys)) found.set(key, [...(found.get(key) ?? []), index]);
  });
  return found;
}

function listed(headers: readonly string[]): string[] {
  const named = headers.filter((header) => header !== '').slice(0, MOST_LISTED_HEADERS);
  return named.map((header) => header.slice(0, LONGEST_LISTED_HEADER));
}

function missing(start: string, params: object, headers: readonly string[]): Problem {
  const found = listed(headers);
  const end = found.length > 0 ? `The headers found are: ${found.join(', ')}` : 'No header was found';
  return new Problem('missing_column', `${start}. ${end}`, { ...params, found });
}

/** Finds the columns of a class among the cells of a header row. */
export class HeaderMatcher {
  private readonly byHeader: Map<string, number[]>;
  private readonly byAlias: Map<string, number[]>;
  private readonly byLooseName: Map<string, number[]>;
  /** How many columns are found by their names. */
  readonly named: number;

  constructor(readonly columns: readonly Column[]) {
    this.named = columns.filter(({ position }) => position === undefined).length;
    this.byHeader = columnsBy(({ header }) => [header.trim()], columns);
    this.byAlias = columnsBy(({ aliases }) => aliases, columns);
    this.byLooseName = columnsBy(
      ({ header, aliases }) => [header, ...aliases].map(loosely).filter(Boolean),
      columns,
    );
  }

  match(cells: readonly string[]): Match {
    const headers = cells.map((cell) => unguard(cell).trim());
    const claims = this.claims(headers);
    const positions = claims.map(({ positions }) => positions[0] ?? -1);
    const width =
      Math.max(
        headers.findLastIndex((header) => header !== ''),
        ...positions,
      ) + 1;
    // Where no column has a name, all that tells one delimiter from another is how many the row reaches.
    const counts = (position: number, column: number): boolean =>
      this.named === 0
        ? position < cells.length
        : position >= 0 && this.columns[column].position === undefined;
    const score = positions.filter(counts).length;
    const problems = score === 0 ? [this.noneFound(headers)] : this.faults(claims, headers);
    const repeats = claims.map((claim) => (claim.positions.length > 1 ? claim.positions : undefined));
    return { placement: { positions, repeats, headers, width }, score, problems };
  }

  /** The headers that are neither read nor among those that the class writes. */
  unknown({ headers, positions, repeats }: Placement, written: HeaderMatcher, most: number): Problem[] {
    const known = new Set([...positions, ...repeats.flat(), ...written.match(headers).placement.positions]);
    const others = headers.filter((header, position) => header !== '' && !known.has(position));
    return others.slice(0, most).map((header) => UNKNOWN_KEY.at([header]));
  }

  /** For each column, the headers that name it exactly, or else those that name it loosely. */
  private claims(headers: readonly string[]): Claim[] {
    const exact = this.columns.map(({ position }) => (position === undefined ? [] : [position]));
    const loose = this.columns.map((): number[] => []);
    // A file can have millions of headers, of which few differ.
    const owners = new Map<string, readonly number[]>();
    headers.forEach((header, position) => {
      const named = this.byHeader.get(header) ?? this.byAlias.get(header);
      let columns = named ?? owners.get(header);
      if (!columns) {
        columns = this.byLooseName.get(loosely(header)) ?? [];
        if (owners.size < MOST_LISTED_HEADERS) owners.set(header, columns);
      }
      for (const column of columns) (named ? exact : loose)[column].push(position);
    });
    const uses = new Map<number, number>();
    loose.forEach(([position], column) => {
      if (exact[column].length === 0) uses.set(position, (uses.get(position) ?? 0) + 1);
    });
    return exact.map((positions, column) =>
      positions.length > 0 || loose[column].length === 0
        ? { positions, shared: false }
        : { positions: loose[column], shared: uses.get(loose[column][0]) !== 1 },
    );
  }

  private noneFound(headers: readonly string[]): Problem {
    const expected = this.columns.map(({ header }) => header);
    const start = `has none of the columns ${expected.join(', ')}. See the "delimiter", "headers" and "skipLines" options`;
    return missing(start, { expected }, headers);
  }

  private faults(claims: readonly Claim[], headers: readonly string[]): Problem[] {
    return this.columns.flatMap(({ header, required, collects }, column) => {
      const { positions, shared } = claims[column];
      if (positions.length === 0)
        return required ? [missing('is a missing column', { column: header }, headers).at([header])] : [];
      if ((positions.length === 1 || collects) && !shared) return [];
      const found = listed(positions.map((position) => headers[position]));
      const message = shared
        ? `shares the column ${found[0]} with another field. Spell the header exactly`
        : `is in more than one column: ${found.join(', ')}. Pick one with the field's "column" option, or collect them with @ListOf`;
      return [new Problem('ambiguous', message, { column: header, found }).at([header])];
    });
  }
}

interface Claim {
  readonly positions: readonly number[];
  /** The header fits another column just as loosely. */
  readonly shared: boolean;
}
