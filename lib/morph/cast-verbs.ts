import type { Reader } from '../engine/contract';
import { FAILED } from '../engine/outcome';
import { errorFor, MorphError, unwrap } from '../issues/errors';
import type { Result } from '../issues/issue';
import { Problem } from '../issues/problem';
import { Run } from '../issues/run';
import { parseJson } from '../sources/json';
import type { TextInput } from '../sources/text';
import type { Class, Dictionary } from '../values/objects';
import {
  type CallOptions,
  CAST_OPTIONS,
  checkCall,
  type Defaults,
  JSON_OPTIONS,
  MORPH_OPTIONS,
  settingsOf,
} from './call-options';
import { CASTS, classIn, CREATIONS, read, readAsync, resultOf, type Target } from './reading';

/** The verbs that make new instances. */
export function castVerbs({ shape, settings }: Defaults): Dictionary {
  function readerFor(
    target: Target,
    options?: CallOptions,
    verb = 'Morph.cast',
    expectations = CAST_OPTIONS,
    cache = CASTS,
  ): Reader {
    checkCall(verb, options, expectations);
    return cache.get(classIn(target), options, shape);
  }

  function readOrThrow(reader: Reader, target: Target, data: unknown, options?: CallOptions): unknown {
    const run = new Run(settingsOf(settings, options));
    const outcome = read(reader, typeof target !== 'function', data, run);
    if (outcome === FAILED) throw new MorphError(run.issues());
    return outcome;
  }

  async function tryCastAsync(
    target: Target,
    data: unknown,
    options?: CallOptions,
  ): Promise<Result<unknown>> {
    return readAsync(readerFor(target, options), Array.isArray(target), data, settingsOf(settings, options));
  }

  return {
    cast(target: Target, data: unknown, options?: CallOptions): unknown {
      return readOrThrow(readerFor(target, options), target, data, options);
    },
    tryCast(target: Target, data: unknown, options?: CallOptions): Result<unknown> {
      const reader = readerFor(target, options);
      const run = new Run(settingsOf(settings, options));
      return resultOf(read(reader, typeof target !== 'function', data, run), run);
    },
    async castAsync(target: Target, data: unknown, options?: CallOptions): Promise<unknown> {
      return unwrap(await tryCastAsync(target, data, options));
    },
    tryCastAsync,
    fromJson(target: Target, json: TextInput, options?: CallOptions): unknown {
      const reader = readerFor(target, options, 'Morph.fromJson', JSON_OPTIONS);
      const data = parseJson(json, options?.encoding);
      if (data instanceof Problem) throw errorFor(data, options?.messages ?? settings.messages);
      return readOrThrow(reader, target, data, options);
    },
    create(target: Class, values: unknown, options?: CallOptions): unknown {
      return readOrThrow(
        readerFor(target, options, 'Morph.create', MORPH_OPTIONS, CREATIONS),
        target,
        values,
        options,
      );
    },
  };
}
