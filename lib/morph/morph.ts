import { definedIn } from '../values/objects';
import {
  BUILT_IN,
  type CallOptions,
  checkCall,
  type MorphDefaults,
  MORPH_OPTIONS,
  settingsOf,
  planOptionsOf,
} from './call-options';
import type { MorphOptions } from './options';
import type { Verbs } from './signatures';
import { castWith, tryCastWith, castAsyncWith, tryCastAsyncWith, createWith } from './verbs/cast';
import { changesetWith } from './verbs/changeset';
import { describeWith, jsonSchemaWith } from './verbs/describe';
import { dumpWith, dumpAsyncWith, toPlainWith } from './verbs/dump';
import { filterWith, deepFilterWith } from './verbs/filter';
import { fromJsonWith } from './verbs/json';
import { standardWith } from './verbs/standard';
import {
  updateWith,
  tryUpdateWith,
  updateAsyncWith,
  tryUpdateAsyncWith,
  mergeWith,
  tryMergeWith,
  mergeAsyncWith,
  tryMergeAsyncWith,
} from './verbs/update';
import { validateWith, validateAsyncWith } from './verbs/validate';

// Declared beside the value, so that one export carries both and a library's declarations can name the type.
export interface Morph extends Verbs {
  /** A Morph with other defaults. Nothing is configured globally. */
  with(this: void, options: MorphOptions): Morph;
}

/** Settings that are as before stay the same object, by which a call knows that it can reuse its state. */
function settingsOver({ settings }: MorphDefaults, options: MorphOptions): MorphDefaults['settings'] {
  const changed = settingsOf(settings, options);
  return Object.entries(changed).every(([name, value]) => Reflect.get(settings, name) === value)
    ? settings
    : changed;
}

function morphWith(defaults: MorphDefaults, given: CallOptions): Morph {
  return {
    with(options) {
      checkCall('Morph.with', options ?? null, MORPH_OPTIONS);
      const merged = { ...given, ...definedIn(options) };
      return morphWith(
        { planOptions: planOptionsOf(merged), settings: settingsOver(defaults, options) },
        merged,
      );
    },
    cast: castWith(defaults),
    tryCast: tryCastWith(defaults),
    castAsync: castAsyncWith(defaults),
    tryCastAsync: tryCastAsyncWith(defaults),
    create: createWith(defaults),
    changeset: changesetWith(defaults),
    describe: describeWith(defaults),
    jsonSchema: jsonSchemaWith(defaults),
    dump: dumpWith(defaults),
    dumpAsync: dumpAsyncWith(defaults),
    toPlain: toPlainWith(defaults),
    filter: filterWith(defaults),
    deepFilter: deepFilterWith(defaults),
    fromJson: fromJsonWith(defaults),
    standard: standardWith(defaults),
    update: updateWith(defaults),
    tryUpdate: tryUpdateWith(defaults),
    updateAsync: updateAsyncWith(defaults),
    tryUpdateAsync: tryUpdateAsyncWith(defaults),
    merge: mergeWith(defaults),
    tryMerge: tryMergeWith(defaults),
    mergeAsync: mergeAsyncWith(defaults),
    tryMergeAsync: tryMergeAsyncWith(defaults),
    validate: validateWith(defaults),
    validateAsync: validateAsyncWith(defaults),
  };
}

/** The verbs: `cast`, `update`, `dump` and the rest. They work detached, and each is a named export too. */
export const Morph: Morph = morphWith(BUILT_IN, {});

/** All the verbs with other defaults: another name for `Morph.with`. */
export const withOptions = Morph.with;
