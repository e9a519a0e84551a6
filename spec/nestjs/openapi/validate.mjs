// Reads a list of documents, and writes what is wrong with each. The validator is an ES module, which jest cannot load.
import { readFileSync } from 'node:fs';
import { Validator } from '@seriousme/openapi-schema-validator';

const validator = new Validator();
const faults = [];
for (const document of JSON.parse(readFileSync(0, 'utf8'))) {
  const { valid, errors } = await validator.validate(document);
  faults.push(valid ? [] : [errors].flat().slice(0, 5));
}
process.stdout.write(JSON.stringify(faults));
