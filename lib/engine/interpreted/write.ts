import { NOT_AN_OBJECT, Problem } from '../../issues/problem';
import { within } from '../../issues/schema-errors';
import { type Plan, type ScalarPlan, type Step, stepsOfFamily, type ValuePlan } from '../../plan/model';
import { visibleContentsOf, writingPlanOf } from '../../plan/visibility';
import { NOT_LOADED } from '../../schema/relations';
import { schemaOfInstance } from '../../schema/schema-of';
import { RECORD } from '../../types/containers';
import { isBlob, refuseToWriteFile } from '../../types/file';
import {
  type Dictionary,
  isMap,
  isNothing,
  isObject,
  isPlainObject,
  isSet,
  isThenable,
  readProperty,
  tagOf,
  writePath,
  writeProperty,
} from '../../values/objects';
import type { Link, Write, Writer } from '../contract';
import { otherSerializer } from '../other-serializer';
import type { WriteRun } from '../write-run';
import { otherKeysIn } from '../../plan/rest';
import { memberFor } from '../../plan/unions';

/** Makes a value of no known type JSON-ready. A declared instance inside it keeps its `writeOnly` fields to itself. */
function freeFormWriter(plan: Plan, link: Link<Writer>): Write {
  const write: Write = (value, run, depth) => {
    if (!isObject(value)) return typeof value === 'bigint' ? String(value) : value;
    const schema = schemaOfInstance(value);
    if (schema) return link(plan.planner.whole(schema)).write(value, run, depth + 1);
    if (run.isAncestor(value, depth + 1)) return undefined;
    const shown = (otherSerializer.serialize?.(value, plan.planner.merged.groups) ?? value) as Dictionary;
    const form: unknown = typeof shown.toJSON === 'function' ? (shown.toJSON as () => unknown)() : shown;
    if (!isObject(form)) return form;
    if (isBlob(form)) return within(plan.schema.name, refuseToWriteFile);
    if (form !== value && schemaOfInstance(form)) return write(form, run, depth);
    run.checkDepth(depth + 1);
    run.descend(value, depth + 1);
    if (Array.isArray(form) || isSet(form))
      return Array.from(form as unknown[], (item) => write(item, run, depth + 1) ?? null);
    const result: Dictionary = {};
    for (const [key, item] of isMap(form) ? form : Object.entries(form)) {
      const written = write(item, run, depth + 1);
      if (written !== undefined) writeProperty(result, String(key), written);
    }
    return result;
  };
  return write;
}

/** Leaves a value as it is, unless it is an instance of a declared class. */
function instanceWriter(plan: Plan, link: Link<Writer>): Write {
  return (value, run, depth) => {
    const schema = isObject(value) && schemaOfInstance(value);
    return schema ? link(plan.planner.whole(schema)).write(value, run, depth + 1) : value;
  };
}

/** What an object's `toJSON` makes of it, if that is a scalar. */
function asScalar(value: Dictionary): unknown {
  const isWrapper = /^(?:String|Number|Boolean)$/.test(tagOf(value));
  const form: unknown =
    typeof value.toJSON === 'function'
      ? (value.toJSON as () => unknown)()
      : isWrapper
        ? value.valueOf()
        : undefined;
  return isObject(form) ? undefined : form;
}

/** Whether the value is written as it is unless it is an object, which generated code tests for by itself. */
export function isPlainScalar(value: ValuePlan, plan: Plan): boolean {
  return (
    value.kind === 'scalar' &&
    value.type.pure &&
    !value.type.dumper &&
    !value.serialize &&
    !plan.mode.byProperty
  );
}

function scalarWriter({ type, options }: ScalarPlan, { names, label }: Step, freeForm: Write): Write {
  const dump = type.dumper?.(options);
  if (!type.pure)
    return dump
      ? (value, run, depth) =>
          freeForm(
            within(label, () => dump(value)),
            run,
            depth,
          )
      : freeForm;
  // An object in a scalar field, such as a user where a name is declared, would be sent with all that it holds.
  const fromObject = (value: Dictionary): unknown => {
    const written = dump && !Array.isArray(value) ? dump(value) : type.problem;
    const scalar = written instanceof Problem ? asScalar(value) : undefined;
    return scalar === undefined ? written : dump ? dump(scalar) : scalar;
  };
  return (value, run) => {
    const written = isObject(value) ? fromObject(value) : dump ? dump(value) : value;
    return written instanceof Problem ? run.refuse(written.at(names[0])) : written;
  };
}

/** The `removeWhen` flag of a patch's child. A dump without it would keep or create a child that is to go. */
export function flagOf(value: ValuePlan, { field }: Step): string | undefined {
  return value.kind === 'object' && field.partial ? field.options.removeWhen : undefined;
}

function flaggedWriter(child: Writer, flag: string): Write {
  return (held, run, depth) => {
    const written = child.write(held, run, depth + 1);
    if (isObject(written) && readProperty(held as object, flag) === true) writeProperty(written, flag, true);
    return written;
  };
}

function compositeWriter(value: ScalarPlan, step: Step, plan: Plan, link: Link<Writer>): Write {
  const { parts = [], type } = value;
  const writers = new Map(parts.map((part) => [part, valueWriter(part, step, plan, link)]));
  const write = (part: ValuePlan, held: unknown, run: WriteRun, depth: number): unknown => {
    const writer = isNothing(held) ? undefined : writers.get(part);
    return writer ? writer(held, run, depth) : held;
  };
  const misfit = type.problem.at(step.names[0]);
  if (type.composition?.kind === 'tupleOf')
    return (held, run, depth) =>
      Array.isArray(held) && held.length === parts.length
        ? parts.map((part, index) => write(part, held[index], run, depth) ?? null)
        : run.refuse(misfit);
  return (held, run, depth) => write(memberFor(value, held) ?? run.refuse(misfit), held, run, depth);
}

/** In place of a child it would be written as `{}`. A declared class may extend one of these, and is a child like any other. */
function isBareCollection(held: unknown): boolean {
  return (Array.isArray(held) || held instanceof Set || held instanceof Map) && !schemaOfInstance(held);
}

/** How a value other than `null` and `undefined` is written; `undefined` if it is written as it is. */
export function valueWriter(value: ValuePlan, step: Step, plan: Plan, link: Link<Writer>): Write | undefined {
  const asItIs = plan.mode.byProperty;
  const freeForm = freeFormWriter(plan, link);
  const { serialize } = value;
  if (serialize && !asItIs)
    return (held, run, depth) => run.whenThere(serialize(held), step.label, depth, freeForm);
  if (value.kind === 'scalar' && value.parts) return compositeWriter(value, step, plan, link);
  if (value.kind === 'scalar')
    return asItIs
      ? value.type.pure
        ? undefined
        : instanceWriter(plan, link)
      : scalarWriter(value, step, freeForm);
  if (value.kind !== 'container') {
    const child = link(value.plan);
    const flag = flagOf(value, step);
    if (flag !== undefined) return flaggedWriter(child, flag);
    if (value.kind === 'object') {
      const misfit = NOT_AN_OBJECT.at(step.names[0]);
      return (held, run, depth) =>
        isBareCollection(held) ? run.refuse(misfit) : child.write(held, run, depth + 1);
    }
    const { split } = value;
    return split ? (held, run, depth) => child.write(split(held), run, depth + 1) : freeForm;
  }
  const { container } = value.type;
  const element = valueWriter(value.element, step, plan, link);
  return (held, run, depth) => {
    if (isThenable(held)) return undefined;
    const contents = visibleContentsOf(container, held, plan);
    if (!contents) return run.refuse(container.problem.at(step.names[0]));
    const written = contents.items.map((item) =>
      element && !isNothing(item) ? element(item, run, depth) : item,
    );
    const items = written.filter((item) => item !== undefined);
    const keys = contents.keys?.filter((_, index) => written[index] !== undefined);
    return asItIs ? container.build(items, keys) : container.keyed ? RECORD.build(items, keys) : items;
  };
}

/** Whether a step's value is spread over keys of its parent. */
export function isSpread({ inline, value }: Step): boolean {
  return inline !== undefined && (value?.kind !== 'aggregate' || value.split !== undefined);
}

function writeNulls(step: Step, result: Dictionary): void {
  if (!isSpread(step)) return writePath(result, step.names[0], null);
  for (const inner of stepsOfFamily(step.inline as Plan)) if (inner.included) writeNulls(inner, result);
}

function mergeInto(result: Dictionary, spread: Dictionary): void {
  for (const [key, value] of Object.entries(spread)) {
    // Fields with paths may share their first keys.
    const present = readProperty(result, key);
    if (isPlainObject(present) && isPlainObject(value)) mergeInto(present, value);
    else writeProperty(result, key, value);
  }
}

/** What is written for a field. A relation that is not loaded is left out. */
export function heldValue({ property, tags, relation }: Step, object: object): unknown {
  const found = relation ? relation.read(object) : readProperty(object, property);
  if (found === NOT_LOADED) return undefined;
  return tags && !tags.includes(found) ? tags[0] : found;
}

/** The value that `compute` gives for an object, or a promise of it. */
export function computedValue({ field }: Step, object: object, { late }: WriteRun): unknown {
  const known = late?.computed.get(field.options);
  return known?.has(object) ? known.get(object) : field.options.compute?.(object);
}

export type FieldWrite = (object: Dictionary, result: Dictionary, run: WriteRun, depth: number) => void;

export function fieldWriter(step: Step, plan: Plan, link: Link<Writer>): FieldWrite {
  const { names } = step;
  const write = valueWriter(step.value as ValuePlan, step, plan, link);
  if (step.field.options.compute) {
    const writeComputed: Write = (value, run, depth) =>
      write && !isNothing(value) ? write(value, run, depth) : value;
    return (object, result, run, depth) => {
      const written = run.whenThere(computedValue(step, object, run), step.label, depth, writeComputed);
      if (written !== undefined) writePath(result, names[0], written);
    };
  }
  const { rest } = step;
  if (rest && write)
    return (object, result, run, depth) => {
      const held = heldValue(step, object);
      if (isNothing(held)) return;
      if (!isPlainObject(held)) return run.refuse(RECORD.problem.at([step.property]));
      const others = write(otherKeysIn(held, rest.isReserved), run, depth);
      if (!isObject(others)) return;
      if (plan.mode.byProperty) writePath(result, names[0], others);
      else for (const [key, member] of Object.entries(others)) writeProperty(result, key, member);
    };
  const spread = isSpread(step);
  return (object, result, run, depth) => {
    const held = heldValue(step, object);
    if (held === null) return writeNulls(step, result);
    const written = write && held !== undefined ? write(held, run, depth) : held;
    if (written === undefined) return;
    if (!spread) writePath(result, names[0], written);
    else if (isObject(written)) mergeInto(result, written);
  };
}

export function objectWriter(plan: Plan, link: Link<Writer>): Write {
  const fields = plan.steps.filter(({ included }) => included).map((step) => fieldWriter(step, plan, link));
  return (object, run, depth) => {
    // A relation may hold an id in place of its row, or a promise of a row that is not loaded.
    if (!isObject(object)) return object;
    if (isThenable(object) || run.isAncestor(object, depth)) return undefined;
    const variant = writingPlanOf(plan, object);
    if (variant !== plan) return link(variant).write(object, run, depth);
    run.checkDepth(depth);
    run.descend(object, depth);
    const result: Dictionary = {};
    for (const write of fields) write(object, result, run, depth);
    return result;
  };
}
