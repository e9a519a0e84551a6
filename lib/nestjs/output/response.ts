import { LateValues } from '../../engine/late-values';
import { WriteRun } from '../../engine/write-run';
import { throwSchemaError } from '../../issues/schema-errors';
import { DEFAULT_RUN_OPTIONS } from '../../issues/run';
import type { CallOptions } from '../../morph/call-options';
import { DUMPS, write } from '../../morph/writing';
import { classOf, type Dictionary, isDate, isObject, isPlainObject, putProperty } from '../../values/objects';
import { isBytes } from '../bytes';
import { planOf } from '../plans';
import type { Settings } from '../settings';
import { hide } from './hiding';
import { isAsyncIterable, isLazy, iterateThrough, writingLazily } from './lazy-values';
import { addEntry, entriesIn, lookalikeOf, propertyKeysOf } from './lookalikes';
import { shownIn } from './originals';
import { declaredClassOf, isPlainData, leadingToInstances, membersOf } from './search';

/** The dumps of one response, all of whose async values are awaited together. */
export class Dumps {
  private readonly late = new LateValues();

  constructor(private readonly settings: Settings) {}

  of(object: object, options?: CallOptions): unknown {
    const asked = shownIn(object)?.late;
    if (asked) this.late.computed = asked.computed;
    const written = write('Morph.dump', DUMPS, object, options, this.settings.defaults, this.late);
    this.late.fillLater(written);
    return written;
  }

  /** Gives the response that holds the dumps, or a promise of it if one of them is not complete yet. */
  complete(response: unknown): unknown {
    return this.late.isWaiting ? this.late.arrive().then(() => response) : response;
  }
}

/**
 * Finds declared instances wherever `JSON.stringify` or a reader of a stream would, and dumps them. A list or an
 * object is copied only if something in it changed, so everything else reaches the adapter as it is.
 */
class ResponseWriter {
  readonly dumps: Dumps;
  private readonly run = new WriteRun(DEFAULT_RUN_OPTIONS);

  constructor(
    private readonly settings: Settings,
    private readonly strict: boolean,
  ) {
    this.dumps = new Dumps(settings);
  }

  /** Nest reads the `data` of an event by its name, and so also from a getter, as that of a `MessageEvent` is. */
  writeRoot(value: Dictionary): unknown {
    const isBehindGetter = 'data' in value && !Object.prototype.propertyIsEnumerable.call(value, 'data');
    if (!isBehindGetter || declaredClassOf(value) || leadingToInstances(value).size === 0)
      return this.write(value, 1);
    const written = this.write(value, 1);
    const copy = written === value ? hide(value, this.settings) : written;
    if (isObject(copy) && copy !== value && classOf(copy) === classOf(value))
      putProperty(copy, 'data', this.write(value.data, 2), false);
    return copy;
  }

  private write(value: unknown, depth: number): unknown {
    if (!isObject(value) || isPlainData(value)) return value;
    if (this.run.isAncestor(value, depth)) return undefined;
    const target = declaredClassOf(value);
    if (target) {
      planOf(target, 'output', this.settings);
      return this.dumps.of(value);
    }
    if (isLazy(value)) return writingLazily(value, this.writeItem);
    if (isDate(value) || isBytes(value)) return value;
    this.run.descend(value, depth);
    if (isAsyncIterable(value)) return this.writeIterable(value, depth);
    if (Symbol.asyncIterator in value) return value;
    this.checkStrictly(value);
    if (typeof value.toJSON !== 'function') return this.writeContents(value, depth);
    // Its toJSON may copy from the instances that it holds, so it gets their stand-ins.
    const holder =
      leadingToInstances(membersOf(value)).size > 0 ? (hide(value, this.settings) as Dictionary) : value;
    const form = (holder.toJSON as () => unknown)();
    if (form === holder) return this.writeContents(value, depth);
    const written = this.write(form, depth + 1);
    return Object.is(written, form) && holder === value ? value : written;
  }

  private readonly writeItem = (item: unknown): unknown => writeWith(item, this.settings, this.strict);

  private checkStrictly(value: object): void {
    const target = this.strict && !Array.isArray(value) && !isPlainObject(value) && classOf(value);
    if (target) {
      throwSchemaError(
        `The response holds an instance of ${target.name}, which has no Morph fields. Declare them, or write it through a class with @Serialize.`,
      );
    }
  }

  /** Nest may stream it or send its properties. Those may be a cursor's whole connection, and are mostly left alone. */
  private writeIterable(value: Dictionary, depth: number): unknown {
    const [copy, toWrite] = [lookalikeOf(value), leadingToInstances(value)];
    for (const [key, member] of entriesIn(value))
      addEntry(copy, key, toWrite.has(member) ? this.write(member, depth + 1) : member);
    if (typeof value.toJSON === 'function')
      putProperty(copy, 'toJSON', () => this.writeItem((value.toJSON as () => unknown)()), false);
    return iterateThrough(copy, value, this.writeItem);
  }

  private writeContents(holder: Dictionary, depth: number): unknown {
    const entries = entriesIn(holder);
    const written = entries.map(([, member]) => this.write(member, depth + 1));
    if (written.every((member, index) => Object.is(member, entries[index][1]))) return holder;
    // It keeps its class, for an outer interceptor that goes by that.
    const copy = lookalikeOf(holder);
    entries.forEach(([key], index) => addEntry(copy, key, written[index]));
    if (Array.isArray(holder))
      for (const key of propertyKeysOf(holder))
        putProperty(copy, key, this.write(Reflect.get(holder, key), depth + 1));
    return copy;
  }
}

function writeWith(value: unknown, settings: Settings, strict: boolean): unknown {
  if (!isObject(value)) return value;
  const writer = new ResponseWriter(settings, strict);
  return writer.dumps.complete(writer.writeRoot(value));
}

/** Gives the written response, or a promise of it if a `compute` or a `serialize` is async. */
export function writeResponse(value: unknown, settings: Settings): unknown {
  return writeWith(value, settings, !!settings.options.strict);
}

/** The same without `strict`, for a value whose other classes are left to a filter or to another serializer. */
export function writeInstances(value: unknown, settings: Settings): unknown {
  return writeWith(value, settings, false);
}
