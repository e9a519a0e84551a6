export type { XmlOptions, XmlStreamOptions, XmlWriteOptions } from './options';
export { parseXml } from './parse-xml';
export { streamXml } from './stream/stream-xml';
export { stringifyXml } from './write/stringify-xml';
