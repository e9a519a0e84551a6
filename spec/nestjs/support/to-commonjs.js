const { pathToFileURL } = require('node:url');
const { transformSync } = require('esbuild');

module.exports = {
  process: (source, path) => ({
    code: transformSync(source, {
      format: 'cjs',
      platform: 'node',
      supported: { 'dynamic-import': false },
      define: { 'import.meta.url': JSON.stringify(pathToFileURL(path).href) },
    }).code,
  }),
};
