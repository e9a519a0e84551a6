export type { CsvDialect } from '../schema/options';
export type { CsvOptions, CsvProgress } from './options';
export { parseCsv } from './parse';
export { csvHeaders, fromRow, toRow } from './single-row';
export { streamCsv } from './stream';
export { stringifyCsv, stringifyCsvStream } from './stringify';
