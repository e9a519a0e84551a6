import { errorFor } from '../../issues/errors';
import { Problem } from '../../issues/problem';
import { BUILT_IN, checkCall, type MorphDefaults, JSON_OPTIONS, settingsOf } from '../call-options';
import { parseJsonFor } from '../json-input';
import { CASTS, readOrThrow } from '../reading';
import { classIn } from '../targets';
import type { Verbs } from '../signatures';

export function fromJsonWith(defaults: MorphDefaults): Verbs['fromJson'] {
  return (target, json, options) => {
    checkCall('Morph.fromJson', options, JSON_OPTIONS);
    const reader = CASTS.get(classIn(target), options, defaults.planOptions);
    const settings = settingsOf(defaults.settings, options);
    const many = typeof target !== 'function';
    const data = parseJsonFor(reader.plan, many, json, options?.encoding);
    if (data instanceof Problem) throw errorFor(data, settings.messages);
    return readOrThrow(reader, many, data, settings);
  };
}

/** Parses JSON text or bytes and casts it. */
export const fromJson: Verbs['fromJson'] = /* @__PURE__ */ fromJsonWith(BUILT_IN);
