// One CommonJS build serves `import` too, so both see the same classes and the same declarations.
export type * from './index.js';
export {
  csvHeaders,
  fromRow,
  parseCsv,
  streamCsv,
  stringifyCsv,
  stringifyCsvStream,
  toRow,
} from './index.js';
