export type { JsonLinesOptions } from './options';
export { parseJsonLines, streamJsonLines } from './parse';
export { stringifyJsonLines, stringifyJsonLinesStream } from './stringify';
