import { throwSchemaError } from '../issues/schema-errors';
import { withAdapterKey } from '../schema/adapter-key';
import { isRelation, type Schema } from '../schema/model';
import { OBJECT_SOURCE, sourceFor } from '../sources/keyed';
import type { Source } from '../sources/source';
import type { FieldRequest, Plan, PlanMaker, PlanRequest } from './model';
import type { RecordMode } from './modes';
import { belongsToPatch, optionWithPatch } from './patches';

/** A class that has an accessor uses it; one that has none reads as its parent does. */
export function sourceOf(schema: Schema, mode: RecordMode, inherited: Source): Source {
  if (mode.byProperty) return OBJECT_SOURCE;
  return inherited.kind !== 'format' && schema.options.accessor
    ? sourceFor(schema.options.accessor)
    : inherited;
}

/** As with an accessor, a class that has no adapter uses its parent's. */
export function ormOf(
  { call, merged }: PlanMaker,
  schema: Schema,
  inherited: PlanRequest['orm'],
): PlanRequest['orm'] {
  return call.orm ?? schema.options.orm ?? inherited ?? merged.orm;
}

/** The plan of the instances, or of the parts, that a field holds. `changes` overrule what they take from its class. */
export function planChild(fieldRequest: FieldRequest, declared: Schema, changes: Partial<PlanRequest>): Plan {
  const { planner, request, field } = fieldRequest;
  const { mode, selection, source } = { ...request, ...changes };
  const orm = ormOf(planner, declared, request.orm);
  const schema = withAdapterKey(declared, orm?.key);
  const reads = planner.purpose.io !== 'output';
  const linked = reads && field.options.link !== undefined;
  if (linked && schema.keys.length === 0)
    throwSchemaError(
      `"link" finds rows by key, but ${schema.name} has none. Give it a field "id", or one with key: true.`,
    );
  return planner.plan({
    schema,
    mode,
    orm,
    linked,
    source: sourceOf(schema, mode, source),
    selection: selection.below(field.property),
    removeWhen: reads ? optionWithPatch(fieldRequest, 'removeWhen') : undefined,
    patchesChild: isRelation(field) && (field.shallow === true || schema.keys.some(belongsToPatch)),
    prefix: '',
    inline: false,
    chosen: false,
    naming: undefined,
    origin: undefined,
    ...changes,
  });
}
