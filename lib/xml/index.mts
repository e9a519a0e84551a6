// One CommonJS build serves `import` too, so both see the same classes and the same declarations.
export type * from './index.js';
export { parseXml, streamXml, stringifyXml } from './index.js';
