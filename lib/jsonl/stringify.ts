import { WriteRun } from '../engine/write-run';
import { MorphError } from '../issues/errors';
import { createIssue, Problem, wrongType } from '../issues/problem';
import { throwSchemaError } from '../issues/schema-errors';
import { DUMPS } from '../morph/writing';
import { type LineWriter, streamLines, writeAllRows, type Written } from '../streams/writing';
import { type Class, isObject, isRecordLike, tagOf } from '../values/objects';
import { type Call, callOf, type JsonLinesOptions } from './options';

const NOT_FINITE = wrongType('number', 'a finite number');

/** The path of a number that JSON would write as null. */
function pathOfNonFinite(value: unknown): string[] | undefined {
  if (!isObject(value)) return typeof value === 'number' && !Number.isFinite(value) ? [] : undefined;
  for (const key in value) {
    const path = pathOfNonFinite(value[key]);
    if (path) return [key, ...path];
  }
  return undefined;
}

export function jsonLinesWriter({ verb, target, options, settings }: Call): LineWriter {
  const writer = DUMPS.get(target, options);
  // Issues are worded once, below, when they have their whole path.
  const unworded = { ...settings, messages: undefined };
  const textOf = (object: unknown): string => {
    const run = new WriteRun(unworded);
    const written = writer.write(object, run, 1);
    const path = pathOfNonFinite(written);
    return path ? run.refuse(NOT_FINITE.at(path)) : `${JSON.stringify(written)}\n`;
  };
  return {
    start: () => '',
    row(object, index) {
      if (!isRecordLike(object))
        throwSchemaError(`${verb}: a row must be an object, but got ${tagOf(object)}.`);
      try {
        return textOf(object);
      } catch (error) {
        if (!(error instanceof MorphError)) throw error;
        throw new MorphError(
          error.issues.map(({ code, message, params, path }) =>
            createIssue(new Problem(code, message, params), [index, ...path], settings.messages),
          ),
        );
      }
    },
  };
}

/**
 * Writes the dump of each row on a line of its own.
 * @throws MorphError if a value cannot be written, such as an invalid date.
 */
export function stringifyJsonLines<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  rows: Iterable<Written<NoInfer<Instance>>>,
  options?: JsonLinesOptions<NoInfer<Instance>, Dotted>,
): string {
  const call = callOf('stringifyJsonLines', target, options);
  return writeAllRows(call, jsonLinesWriter(call), rows);
}

/** `stringifyJsonLines` a line at a time, from any sync or async iterable. Leaving the loop early closes `rows`. */
export function stringifyJsonLinesStream<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  rows: Iterable<Written<NoInfer<Instance>>> | AsyncIterable<Written<NoInfer<Instance>>>,
  options?: JsonLinesOptions<NoInfer<Instance>, Dotted>,
): AsyncIterableIterator<string> {
  const call = callOf('stringifyJsonLinesStream', target, options);
  return streamLines(call, jsonLinesWriter(call), rows);
}
