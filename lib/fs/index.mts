// One CommonJS build serves `import` too, so both see the same classes and the same declarations.
export type * from './index.js';
export {
  readCsvFile,
  readJsonFile,
  readXmlFile,
  streamCsvFile,
  streamJsonLinesFile,
  streamXmlFile,
  writeCsvFile,
  writeJsonLinesFile,
  writeXmlFile,
} from './index.js';
