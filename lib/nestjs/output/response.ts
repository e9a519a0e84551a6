import { Trail } from '../../engine/trail';
import { mistake } from '../../issues/mistakes';
import { DEFAULT_SETTINGS } from '../../issues/run';
import { isDeclared } from '../../schema/declarations';
import {
  classOf,
  type Dictionary,
  isDate,
  isObject,
  isPlainObject,
  writeProperty,
} from '../../values/objects';
import { isBytesOrStream } from '../bytes';
import { planOf } from '../plans';
import type { Settings } from '../settings';

/** It keeps its class, for an outer interceptor that goes by that. */
function copyOf(holder: Dictionary): Dictionary {
  if (Array.isArray(holder)) return [...holder] as unknown as Dictionary;
  return Object.setPrototypeOf({ ...holder }, Object.getPrototypeOf(holder) as object | null) as Dictionary;
}

/**
 * Finds declared instances wherever `JSON.stringify` would, and dumps them. A list or an object is copied only
 * if something in it changed, so everything else reaches the adapter as it is.
 */
class ResponseWriter {
  private readonly trail = new Trail(DEFAULT_SETTINGS);

  constructor(
    private readonly settings: Settings,
    private readonly strict: boolean,
  ) {}

  write(value: unknown, depth: number): unknown {
    if (!isObject(value)) return value;
    if (this.trail.isAncestor(value, depth)) return undefined;
    const target = Array.isArray(value) || isPlainObject(value) ? undefined : classOf(value);
    if (target && isDeclared(target)) {
      planOf(target, 'output', this.settings);
      return this.settings.morph.dump(value);
    }
    if (isDate(value) || isBytesOrStream(value)) return value;
    if (target && this.strict) {
      mistake(
        `The response holds an instance of ${target.name}, which has no Morph fields. Declare them, or write it through a class with @Serialize.`,
      );
    }
    this.trail.descend(value, depth);
    const form = typeof value.toJSON === 'function' ? (value.toJSON as () => unknown)() : value;
    if (form === value) return this.writeContents(value, depth);
    const written = this.write(form, depth + 1);
    return Object.is(written, form) ? value : written;
  }

  private writeContents(holder: Dictionary, depth: number): unknown {
    let copy: Dictionary | undefined;
    for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
      const item: unknown = (holder as Dictionary)[key];
      const written = this.write(item, depth + 1);
      if (Object.is(written, item)) continue;
      copy ??= copyOf(holder);
      writeProperty(copy, String(key), written);
    }
    return copy ?? holder;
  }
}

export function writeResponse(value: unknown, settings: Settings): unknown {
  return isObject(value) ? new ResponseWriter(settings, !!settings.options.strict).write(value, 1) : value;
}

/** Without `strict`, for a value whose other classes are left to a filter or to another serializer. */
export function writeInstances(value: unknown, settings: Settings): unknown {
  return isObject(value) ? new ResponseWriter(settings, false).write(value, 1) : value;
}
