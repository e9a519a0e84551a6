export type { XmlOptions } from './options';
export { parseXml } from './parse-xml';
