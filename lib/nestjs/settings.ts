import { DEFAULT_RUN_OPTIONS } from '../issues/run';
import { type MorphDefaults, MORPH_OPTIONS, settingsOf, planOptionsOf } from '../morph/call-options';
import { Morph } from '../morph/morph';
import type { PlanOptions } from '../plan/model';
import { definedIn } from '../values/objects';
import { optionsFor } from './option-tables';
import type { MorphModuleOptions } from './options';
import { trackRequests } from './request-context';

/** The options of a pipe or an interceptor, with the Morph that has them as its defaults. */
export class Settings {
  readonly options: MorphModuleOptions;
  readonly morph: Morph;
  readonly planOptions: PlanOptions;
  readonly defaults: MorphDefaults;
  private readonly layered = new WeakMap<Settings, Settings>();

  constructor(options: MorphModuleOptions = {}) {
    this.options = definedIn({ ...options, fallback: options.fallback ?? options.compare?.pipe });
    this.morph = Morph.with(optionsFor(this.options, MORPH_OPTIONS));
    if (options.contextFor || options.compare) trackRequests();
    this.planOptions = planOptionsOf(this.options);
    this.defaults = {
      planOptions: this.planOptions,
      settings: settingsOf(DEFAULT_RUN_OPTIONS, this.options),
    };
  }

  /** These options on top of those of an outer pipe or interceptor. */
  over(outer: Settings | undefined): Settings {
    if (!outer || outer === this) return this;
    if (Object.keys(this.options).length === 0) return outer;
    let settings = this.layered.get(outer);
    if (!settings) this.layered.set(outer, (settings = new Settings({ ...outer.options, ...this.options })));
    return settings;
  }
}
