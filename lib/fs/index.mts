// One CommonJS build serves `import` too, so both see the same classes and the same declarations.
export type * from './index.js';
export { readCsvFile, readJsonFile, readXmlFile, streamCsvFile, writeCsvFile } from './index.js';
