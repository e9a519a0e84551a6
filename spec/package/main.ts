import { describe } from 'node:test';
import { checkApi, updateApiReport } from './api';
import { checkBrowser } from './browser';
import { checkBundles } from './bundles';
import { checkForm } from './form';
import { checkInstall } from './install';
import { checkLint } from './lint';
import { checkLoads } from './loads';
import { checkMigrate } from './migrate';
import { checkRuntimes } from './runtimes';
import { checkTypes } from './types';
import { checkWorkerd } from './workerd';

const CHECKS: Readonly<Record<string, () => void>> = {
  api: checkApi,
  install: checkInstall,
  loads: checkLoads,
  lint: checkLint,
  types: checkTypes,
  migrate: checkMigrate,
  runtimes: checkRuntimes,
  browser: checkBrowser,
  form: checkForm,
  bundles: checkBundles,
  workerd: checkWorkerd,
};

const named = process.argv.slice(2);
if (named.includes('--update-api')) updateApiReport();
else {
  for (const name of named.length > 0 ? named : Object.keys(CHECKS)) {
    if (!Object.hasOwn(CHECKS, name))
      throw new Error(`No check "${name}". There are: ${Object.keys(CHECKS).join(', ')}.`);
    void describe(name, CHECKS[name]);
  }
}
