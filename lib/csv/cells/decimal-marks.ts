import { Problem } from '../../issues/problem';

export type Mark = '.' | ',';

const REMEDY = 'Name the decimal mark in the "decimal" option';
const CONTRADICTS = new Problem(
  'ambiguous',
  `has another decimal mark than earlier numbers were read with. ${REMEDY}, or if the file has both, read one column with "parse"`,
  { option: 'decimal' },
);
export const TWO_READINGS = new Problem(
  'ambiguous',
  `could have a decimal mark or a thousands separator. ${REMEDY}`,
  { option: 'decimal' },
);

/** What one file has shown about its decimal mark so far. */
export class DecimalMarks {
  /** The column whose cell is being read. */
  column = 0;
  /** Semicolons are what spreadsheets use where the comma is the decimal mark. */
  private readonly hasSemicolons: boolean;
  private readonly hasCommas: boolean;
  /** By column, whether it has shown a decimal comma. */
  private readonly showsComma: boolean[] = [];
  private seen: Mark | 'both' | undefined = undefined;
  /** A number with two readings has been read with this mark. */
  private reliedOn: Mark | undefined = undefined;

  constructor(
    private readonly stated: Mark | undefined,
    delimiter = ',',
  ) {
    this.hasSemicolons = delimiter === ';';
    this.hasCommas = delimiter === ',';
  }

  /** Notes a number that can be read only with this mark, or says why it may not be. */
  witness(mark: Mark): Problem | undefined {
    const { stated, seen, reliedOn } = this;
    if (stated !== undefined) {
      if (mark === stated) return undefined;
      const message = `must be a number with the decimal mark "${stated}", as the "decimal" option says`;
      return new Problem('invalid_type', message, { expected: 'number', option: 'decimal' });
    }
    if (reliedOn !== undefined && reliedOn !== mark) return CONTRADICTS;
    if (mark === ',') this.showsComma[this.column] = true;
    this.seen = seen === undefined || seen === mark ? mark : 'both';
    return undefined;
  }

  /** The decimal mark for a number such as `1,234`, whose one separator could be either thing. `usual` is what its currency suggests. */
  decide(separator: Mark, usual?: Mark | 'none'): Mark | undefined {
    const { stated, seen } = this;
    if (stated !== undefined) return stated;
    if (seen === 'both') return undefined;
    // Commas between the cells speak for a point, so one column's "3,50" must not make 52520 of another's 52.520.
    if (seen === ',' && separator === '.' && this.hasCommas && !this.showsComma[this.column])
      return undefined;
    const byDefault = separator === '.' && !this.hasSemicolons ? '.' : undefined;
    const mark = seen ?? (usual === 'none' ? undefined : (usual ?? byDefault));
    this.reliedOn ??= mark;
    return mark;
  }

  /** `decide` for an integer. It has no fraction, so only a round one such as `1.000` has two readings. */
  decideWhole(separator: Mark, isRound: boolean): Mark | undefined {
    const { stated, seen } = this;
    // Only commas between the cells speak against grouping with points: spreadsheets save tabs in every country.
    const mayBeGrouped = isRound && separator === '.' && !this.hasCommas;
    if (mayBeGrouped && stated === undefined && (seen === undefined || seen === 'both')) return undefined;
    const other = separator === '.' ? ',' : '.';
    return this.decide(separator) ?? (isRound && this.hasSemicolons ? undefined : other);
  }
}
