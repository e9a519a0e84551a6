// Compiles each *.model.ts again, with GraphQL's compiler plugin, as `nest build` does.
const { before } = require('@nestjs/graphql/plugin');
const ts = require('typescript');

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, __dirname);
const models = fileNames.filter((file) => file.endsWith('.model.ts'));
const program = ts.createProgram(models, options);

for (const file of models) {
  program.emit(program.getSourceFile(file), undefined, undefined, false, { before: [before({}, program)] });
}
