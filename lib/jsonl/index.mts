// One CommonJS build serves `import` too, so both see the same classes and the same declarations.
export type * from './index.js';
export { parseJsonLines, streamJsonLines, stringifyJsonLines, stringifyJsonLinesStream } from './index.js';
