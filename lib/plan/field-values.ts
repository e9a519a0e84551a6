import type { Constraints } from '../rules/constraint';
import { isRelation } from '../schema/model';
import type { AnyOptions } from '../schema/options';
import { schemaOf } from '../schema/schema-of';
import { leafOf } from '../types/contract';
import { textOf } from '../values/objects';
import { planChild } from './children';
import type { Fallback, FieldRequest, PlanOptions, PlanRequest, ValuePlan } from './model';
import { DEFAULT, FRESH, withoutCoercion } from './modes';
import { namingOf } from './names';
import { childClassOf, fieldIn, isCastToPatch, isPatchClass, isTransformedAlready } from './patches';
import { defaultsToEmptyList } from './presence';
import { Selection } from './selection';
import { tagRules } from './tags';
import { planBase, planValue, type ValueRequest } from './values';
import { OBJECT_SOURCE } from '../sources/keyed';

/** A field's own option wins, then the call's, the class's, and that of `Morph.with`. */
function nearestOption<Name extends 'coerce' | 'stopAtFirst'>(
  { planner, request, field }: FieldRequest,
  name: Name,
): PlanOptions[Name] {
  return (field.options[name] ??
    planner.call[name] ??
    request.schema.options[name] ??
    planner.merged[name]) as PlanOptions[Name];
}

function valueRequestOf(fieldRequest: FieldRequest, changes: Partial<PlanRequest>): ValueRequest {
  const { planner, request, field, label } = fieldRequest;
  const { mode, origin } = { ...request, ...changes };
  const tags = request.schema.tags.get(field.property);
  const isFormat = request.source.kind === 'format';
  const compat = request.schema.options.compat !== undefined && !isFormat;
  const coerce = isFormat || (nearestOption(fieldRequest, 'coerce') ?? (compat ? 'text' : true));
  const original = fieldIn(origin, field);
  const fresh = isTransformedAlready(origin, field);
  const sameType = !origin || (original !== undefined && leafOf(original.type) === leafOf(field.type));
  const forChild = fresh && sameType && !isRelation(field) ? { ...changes, mode: FRESH } : changes;
  return {
    label,
    mode,
    sameType,
    fresh,
    coerce: !mode.exact && (coerce === 'text' ? mode.holdsText === true : coerce),
    takesBlank: compat || (coerce === 'text' && !mode.holdsText),
    compat,
    perElement: field.kind === 'listOf',
    tagRules: tags ? tagRules(tags, planner.purpose.updating === true) : [],
    planFor({ target }, isPart, exact) {
      const own = { mode, ...forChild };
      // In a CSV cell, the instances of a union or a tuple are JSON.
      const source = isPart && request.source.kind === 'format' ? { source: OBJECT_SOURCE } : {};
      const schema = schemaOf(childClassOf(fieldRequest, target()));
      return planChild(fieldRequest, schema, {
        ...own,
        ...source,
        mode: exact ? withoutCoercion(own.mode) : own.mode,
      });
    },
  };
}

/** A `<select>` with nothing chosen sends a blank tag. That must get the default, and is no tag for `otherwise` to keep. */
function withBlankTag({ request: { schema }, field: { property, options } }: FieldRequest): AnyOptions {
  const isTag = schema.tags.has(property) || schema.variants?.property === property;
  const applies = isTag && (options.default !== undefined || schema.options.discriminator?.otherwise);
  return applies ? { ...options, emptyValues: [...(options.emptyValues ?? []), ''] } : options;
}

/** The field's options, with those of the call and the class that it does not name itself. */
function optionsOf(fieldRequest: FieldRequest): AnyOptions {
  const options = withBlankTag(fieldRequest);
  const timeZone = options.timeZone ?? fieldRequest.planner.merged.timeZone;
  const stopAtFirst = nearestOption(fieldRequest, 'stopAtFirst');
  return timeZone === options.timeZone && stopAtFirst === options.stopAtFirst
    ? options
    : { ...options, timeZone, stopAtFirst };
}

/** How a field's value is read and written. `flatPrefix` is set for a child whose keys are in its parent's record. */
export function planFieldValue(fieldRequest: FieldRequest, flatPrefix: string | undefined): ValuePlan {
  const { type, aggregation } = fieldRequest.field;
  const { mode, prefix } = fieldRequest.request;
  const options = optionsOf(fieldRequest);
  const valueRequest = valueRequestOf(
    fieldRequest,
    flatPrefix === undefined ? {} : { prefix: flatPrefix, inline: !mode.byProperty },
  );
  if (!aggregation || mode.byProperty) return planValue(type, options, valueRequest);
  const plan = planChild(fieldRequest, schemaOf(aggregation.parts()), {
    prefix,
    inline: true,
    naming: namingOf(fieldRequest),
  });
  return {
    kind: 'aggregate',
    ...planBase(type, options, valueRequest),
    plan,
    combine: aggregation.combine,
    split: options.split,
  };
}

/** Only the built-in rules judge a default: the user's may need a context, or a database. */
function planConstant(fieldRequest: FieldRequest, constant: unknown): Fallback {
  const options = { ...optionsOf(fieldRequest), validate: undefined, emptyValues: undefined };
  const valueRequest = valueRequestOf(fieldRequest, {
    mode: DEFAULT,
    selection: Selection.ALL,
    origin: undefined,
  });
  return { kind: 'constant', constant, value: planValue(fieldRequest.field.type, options, valueRequest) };
}

/** What a new instance gets if the input has no value for the field. */
export function planFallback(
  fieldRequest: FieldRequest,
  tags: readonly unknown[] | undefined,
  constraints: Constraints,
): Fallback {
  const { field } = fieldRequest;
  const { schema, linked } = fieldRequest.request;
  const declared: unknown = field.options.default;
  // The class of `otherwise` inherits a default tag that stands for another class.
  const isOthersTag =
    declared !== undefined && schema.tags.get(field.property)?.all.includes(textOf(declared));
  const constant = tags ? tags[0] : isOthersTag ? undefined : declared;
  if (isCastToPatch(fieldRequest) || field.implied || linked) return { kind: 'none' };
  if (typeof constant === 'function') return { kind: 'function', make: constant as () => unknown };
  if (field.rest && constant === undefined && !field.inPatch) return { kind: 'function', make: () => ({}) };
  if (constant !== undefined) return planConstant(fieldRequest, constant);
  if (defaultsToEmptyList(field, schema, constraints)) return { kind: 'list' };
  if (field.storage !== 'data') return { kind: 'none' };
  if (field.inPatch) return { kind: 'absent' };
  // A handler that spreads the instance over a row would clear each column that was not sent.
  if (schema.options.compat) return { kind: 'none' };
  return { kind: schema.plain || schema.options.construct || isPatchClass(schema) ? 'none' : 'undefined' };
}
