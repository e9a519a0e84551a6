export { readCsvFile, streamCsvFile, writeCsvFile } from './csv-files';
export { readJsonFile, readXmlFile } from './documents';
