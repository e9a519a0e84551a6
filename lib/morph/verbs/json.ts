import { errorFor } from '../../issues/errors';
import { Problem } from '../../issues/problem';
import { parseJson } from '../../sources/json';
import type { TextInput } from '../../sources/text';
import { BUILT_IN, checkCall, type MorphDefaults, JSON_OPTIONS, settingsOf } from '../call-options';
import type { JsonOptions } from '../options';
import { CASTS, readOrThrow } from '../reading';
import { classIn, type Each, type Made, type Target } from '../targets';

/** The verb that reads JSON text. */
export interface JsonVerbs {
  /** Parses JSON text or bytes and casts it. Bad JSON is a `malformed` issue. */
  fromJson<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    json: TextInput,
    options?: JsonOptions<Each<Given>, Dotted>,
  ): Made<Given>;
}

export function fromJsonWith(defaults: MorphDefaults): JsonVerbs['fromJson'] {
  return (target, json, options) => {
    checkCall('Morph.fromJson', options, JSON_OPTIONS);
    const reader = CASTS.get(classIn(target), options, defaults.planOptions);
    const settings = settingsOf(defaults.settings, options);
    const data = parseJson(json, options?.encoding);
    if (data instanceof Problem) throw errorFor(data, settings.messages);
    return readOrThrow(reader, typeof target !== 'function', data, settings);
  };
}

/** Parses JSON text or bytes and casts it. */
export const fromJson = /* @__PURE__ */ fromJsonWith(BUILT_IN);
