export { readCsvFile, streamCsvFile, writeCsvFile } from './csv-files';
export { readJsonFile } from './json-files';
export { streamJsonLinesFile, writeJsonLinesFile } from './json-lines-files';
export { readXmlFile, streamXmlFile, writeXmlFile } from './xml-files';
