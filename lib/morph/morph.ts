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
import type { Verbs } from './morph-type';
import type { MorphOptions } from './options';
import { outputVerbs } from './output-verbs';

// Declared beside the value, so that one export carries both and a library's declarations can name the type.
export interface Morph extends Verbs {
  /** A Morph with other defaults. Nothing is configured globally. */
  with(this: void, options: MorphOptions): Morph;
}

function morphWith(defaults: Defaults, given: CallOptions): Morph {
  const derive = (options: CallOptions): Morph => {
    checkCall('Morph.with', options ?? null, MORPH_OPTIONS);
    const merged = { ...given, ...definedIn(options) };
    return morphWith({ shape: shapeOf(merged), settings: settingsOf(defaults.settings, options) }, merged);
  };
  return {
    with: derive,
    ...castVerbs(defaults),
    ...instanceVerbs(defaults),
    ...outputVerbs(defaults),
  } as Morph;
}

/** The verbs: `cast`, `update`, `dump` and the rest. `Morph.with` gives the same with other defaults. */
export const Morph: Morph = morphWith(BUILT_IN, {});
