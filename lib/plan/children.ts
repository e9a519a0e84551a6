import { mistake } from '../issues/mistakes';
import { withAdapterKey } from '../schema/adapter-key';
import { isRelation, type Schema } from '../schema/model';
import { OBJECT_SOURCE, sourceFor } from '../sources/keyed';
import type { Source } from '../sources/source';
import type { FieldRequest, Plan, Planning, Request } from './model';
import type { Mode } from './modes';
import { belongsToPatch, optionWithPatch } from './patches';

/** A class that has an accessor uses it; one that has none reads as its parent does. */
export function sourceOf(schema: Schema, mode: Mode, inherited: Source): Source {
  if (mode.byProperty) return OBJECT_SOURCE;
  return inherited.kind !== 'format' && schema.options.accessor
    ? sourceFor(schema.options.accessor)
    : inherited;
}

/** As with an accessor, a class that has no adapter uses its parent's. */
export function ormOf({ call, merged }: Planning, schema: Schema, inherited: Request['orm']): Request['orm'] {
  return call.orm ?? schema.options.orm ?? inherited ?? merged.orm;
}

/** The plan of the instances, or of the parts, that a field holds. `changes` overrule what they take from its class. */
export function planChild(asked: FieldRequest, declared: Schema, changes: Partial<Request>): Plan {
  const { planning, request, field } = asked;
  const { mode, selection, source } = { ...request, ...changes };
  const orm = ormOf(planning, declared, request.orm);
  const schema = withAdapterKey(declared, orm?.key);
  const reads = planning.purpose.io !== 'output';
  const linked = reads && field.options.link !== undefined;
  if (linked && schema.keys.length === 0)
    mistake(
      `"link" finds rows by key, but ${schema.name} has none. Give it a field "id", or one with key: true.`,
    );
  return planning.plan({
    schema,
    mode,
    orm,
    linked,
    source: sourceOf(schema, mode, source),
    selection: selection.below(field.property),
    removeWhen: reads ? optionWithPatch(asked, 'removeWhen') : undefined,
    patchesChild: isRelation(field) && schema.keys.some(belongsToPatch),
    prefix: '',
    inline: false,
    chosen: false,
    naming: undefined,
    origin: undefined,
    ...changes,
  });
}
