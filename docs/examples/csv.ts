// Reads a price list as a German spreadsheet saves it, reports its bad rows, and writes the good ones as plain CSV.
// Give it a path to read another file with the same columns.
import { Enforce, Field, HasOne, type Issue, ListOf, MorphError, oneOf, Schema } from 'class-morph';
import { parseCsv, stringifyCsv } from 'class-morph/csv';
import { readCsvFile } from 'class-morph/fs';

class Supplier {
  @Enforce() @Field('string') name!: string;
  @Field('string') city?: string;
}

@Enforce('sku', 'price')
@Schema({ naming: 'snake_case' })
class Product {
  @Field('string', { label: 'Article no.' }) sku!: string;
  @Field('decimal', { min: 0 }) price!: string;
  @Field('date') validFrom?: string;
  @Field(oneOf(['stocked', 'ordered']), { default: 'stocked' }) status!: 'stocked' | 'ordered';
  @ListOf('string', { separator: '|' }) tags!: string[];
  @HasOne(() => Supplier) supplier?: Supplier;
}

const PRICE_LIST = `Price list, spring;;;;;;

Article no.;Price;Valid From;Status;Tags;Supplier Name;Supplier City
00417;1.299,00;01.03.2024;Ordered;garden|steel;Müller & Söhne;Köln
00418;7,50;15.03.2024;;;;
00419;on request;01/04/2024;;;;Bonn
`;

function report(issues: readonly Issue[]): void {
  for (const { line, path, message } of issues)
    console.log(`line ${line}: ${[...path.slice(1), message].join(' ')}`);
}

async function main(path: string | undefined): Promise<void> {
  const options = { onInvalidRow: report };
  const products = path ? await readCsvFile(Product, path, options) : parseCsv(Product, PRICE_LIST, options);
  console.log(products);
  console.log(stringifyCsv(Product, products));
}

main(process.argv[2]).catch((error: unknown) => {
  if (!(error instanceof MorphError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
});
