import { Problem } from '../../issues/problem';

export type Mark = '.' | ',';

const REMEDY = 'Name the decimal mark in the "decimal" option';
const CONTRADICTS = new Problem(
  'ambiguous',
  `has another decimal mark than earlier numbers were read with. ${REMEDY}`,
  { option: 'decimal' },
);
export const TWO_READINGS = new Problem(
  'ambiguous',
  `could have a decimal mark or a thousands separator. ${REMEDY}`,
  { option: 'decimal' },
);

/** What one file has shown about its decimal mark so far. */
export class DecimalMarks {
  private seen: Mark | 'both' | undefined = undefined;
  /** A number with two readings has been read with this mark. */
  private reliedOn: Mark | undefined = undefined;

  constructor(
    private readonly stated: Mark | undefined,
    /** Semicolons are what spreadsheets use where the comma is the decimal mark. */
    readonly hasSemicolons: boolean,
  ) {}

  /** Notes a number that can be read only with this mark, or says why it may not be. */
  witness(mark: Mark): Problem | undefined {
    const { stated, seen, reliedOn } = this;
    if (stated !== undefined) {
      if (mark === stated) return undefined;
      const message = `must be a number with the decimal mark "${stated}", as the "decimal" option says`;
      return new Problem('invalid_type', message, { expected: 'number', option: 'decimal' });
    }
    if (reliedOn !== undefined && reliedOn !== mark) return CONTRADICTS;
    this.seen = seen === undefined || seen === mark ? mark : 'both';
    return undefined;
  }

  /** The decimal mark for a number such as `1,234`, whose one separator could be either thing. */
  decide(separator: Mark): Mark | undefined {
    const { stated, seen } = this;
    if (stated !== undefined) return stated;
    if (seen === 'both') return undefined;
    const mark = seen ?? (separator === '.' && !this.hasSemicolons ? '.' : undefined);
    this.reliedOn ??= mark;
    return mark;
  }
}
