import { definedIn } from '../values/objects';
import {
  BUILT_IN,
  type CallOptions,
  checkCall,
  type Defaults,
  MORPH_OPTIONS,
  settingsOf,
  shapeOf,
} from './call-options';
import { castVerbs } from './cast-verbs';
import { instanceVerbs } from './instance-verbs';
import type { Morph as MorphVerbs } from './morph-type';
import { outputVerbs } from './output-verbs';

function morphWith(defaults: Defaults, given: CallOptions): MorphVerbs {
  const derive = (options: CallOptions): MorphVerbs => {
    checkCall('Morph.with', options ?? null, MORPH_OPTIONS);
    const merged = { ...given, ...definedIn(options) };
    return morphWith({ shape: shapeOf(merged), settings: settingsOf(defaults.settings, options) }, merged);
  };
  return {
    with: derive,
    ...castVerbs(defaults),
    ...instanceVerbs(defaults),
    ...outputVerbs(defaults),
  } as MorphVerbs;
}

/** The verbs: `cast`, `update`, `dump` and the rest. `Morph.with` gives the same with other defaults. */
export const Morph: MorphVerbs = morphWith(BUILT_IN, {});
export type Morph = MorphVerbs;
