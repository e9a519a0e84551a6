import { Problem, tooDeep } from '../issues/problem';
import type { Rule } from '../rules/rule';
import { sizeRules } from '../rules/size-rules';
import type { AnyOptions } from '../schema/options';
import { type Contents, openIndexed } from '../types/containers';
import type { Cast, ClassType, ContainerType, ScalarType, Type } from '../types/contract';
import { isDate, isObject } from '../values/objects';
import { copyStructure, sameStructure, TOO_DEEP_TO_COPY } from '../values/structure';
import { divideOptions, planChecking } from './checking';
import { isRepeatable, type Plan, type ScalarPlan, type ValuePlan } from './model';
import type { RecordMode } from './modes';
import { planPrimitiveRange } from './primitive-range';

/** What planning a value needs to know about its field. */
export interface ValueRequest {
  readonly label: string;
  readonly mode: RecordMode;
  readonly coerce: boolean;
  /** Blank text is a value, which a type that is not text then refuses. */
  readonly takesBlank: boolean;
  /** `parse` gets null, and a date is read, as class-transformer has them. */
  readonly compat: boolean;
  /** The value was made by this very type, which matters for types that do not accept their own result. */
  readonly sameType: boolean;
  /** The value has only just been through this field, in a `PartialType`. */
  readonly fresh: boolean;
  /** The options are those of a `@ListOf`. */
  readonly perElement: boolean;
  /** For a discriminator field: that its value stands for this class. */
  readonly tagRules: readonly Rule<unknown>[];
  /** `isPart` is set inside a union or a tuple, and `exact` for its try without coercion. */
  readonly planFor: (type: ClassType, isPart: boolean, exact: boolean) => Plan;
  readonly isPart?: boolean;
  readonly exact?: boolean;
}

function isNull(raw: unknown): boolean {
  return raw === null;
}

function isNullOrBlank(raw: unknown): boolean {
  return raw === null || (typeof raw === 'string' && raw.trim() === '');
}

function planEmptiness(
  type: Type,
  { emptyValues }: AnyOptions,
  takesBlank: boolean,
): Pick<ValuePlan, 'isEmpty' | 'isEmptyOnceCast'> {
  const keepsBlank = type.kind === 'scalar' && type.keepsBlank;
  const isEmpty = keepsBlank || takesBlank ? isNull : isNullOrBlank;
  if (!emptyValues?.length) return { isEmpty, isEmptyOnceCast: undefined };
  const equals = type.kind === 'scalar' && type.pure ? type.equals : sameStructure;
  const isListed = (value: unknown): boolean => emptyValues.some((empty) => sameStructure(empty, value));
  return {
    isEmpty: (raw) =>
      isEmpty(raw) || isListed(raw) || (!keepsBlank && typeof raw === 'string' && isListed(raw.trim())),
    isEmptyOnceCast: (value) => emptyValues.some((empty) => equals(empty, value)),
  };
}

export function planBase(
  type: Type,
  options: AnyOptions,
  { label, mode, fresh, takesBlank, compat }: ValueRequest,
): Omit<ValuePlan, 'kind'> {
  return {
    parse: mode.byProperty ? undefined : options.parse,
    parsesNull: compat && !mode.byProperty && options.parse !== undefined,
    ...planChecking(label, type, options),
    ...planEmptiness(type, options, takesBlank || mode.inspects === true),
    nullable: type.nullable === true || (type.kind === 'scalar' && type.takesNull === 'always'),
    transform: mode.transforms && !fresh ? options.transform : undefined,
    serialize: options.serialize,
    primitiveRange: undefined,
  };
}

function andThen(
  cast: Cast,
  next: (value: unknown, raw: unknown, depth: number, maxDepth: number) => unknown,
): Cast {
  return (raw, depth, maxDepth) => {
    const value = cast(raw, depth, maxDepth);
    return value instanceof Problem ? value : next(value, raw, depth, maxDepth);
  };
}

function copyWithin(value: unknown, depth: number, maxDepth: number): unknown {
  const copy = copyStructure(value, maxDepth - depth);
  return copy === TOO_DEEP_TO_COPY ? tooDeep(maxDepth) : copy;
}

function planCast(
  type: ScalarType,
  options: AnyOptions,
  { mode, coerce, sameType, fresh, compat }: ValueRequest,
): Cast {
  const held = mode.byProperty && (type.pure || sameType);
  // A type of the user's may turn its input into something that it would not accept.
  if ((type.waits || type.copy) && held && fresh) return (raw) => raw;
  const cast = type.caster({ ...options, coerce: coerce && !mode.inspects, held });
  if (mode.inspects) {
    const isHeld = (raw: unknown): boolean =>
      type.holds === 'Date' ? isDate(raw) : typeof raw === type.holds;
    const unlessConverted = (value: unknown, raw: unknown): unknown => {
      if (isHeld(raw)) return type.equals(value, raw) ? raw : type.problem;
      return type.alsoHolds?.(raw) ? value : type.problem;
    };
    return type.holds ? andThen(cast, unlessConverted) : cast;
  }
  if ((mode.copies && !type.pure && !type.waits) || type.name === 'aggregate') {
    return andThen(cast, (value, _, depth, maxDepth) =>
      type.copy ? type.copy(value) : copyWithin(value, depth, maxDepth),
    );
  }
  if (compat && type.name === 'datetime' && !options.format && !options.timeZone)
    return asDateReads(cast, type);
  return options.trim || options.case ? tidyingCast(type, options) : cast;
}

/** Takes only what `new Date` reads too, and as that reads it: in local time if there is no offset. */
function asDateReads(cast: Cast, { problem }: ScalarType): Cast {
  return andThen(cast, (value, raw) => {
    const date = typeof raw === 'string' ? new Date(raw) : (value as Date);
    return Number.isNaN(date.getTime()) ? problem : date;
  });
}

function tidyingCast({ problem }: ScalarType, { trim, case: letters }: AnyOptions): Cast {
  return (raw) => {
    if (typeof raw !== 'string') return problem;
    const text = trim ? raw.trim() : raw;
    return letters === 'lower' ? text.toLowerCase() : letters === 'upper' ? text.toUpperCase() : text;
  };
}

function planOpening(
  { container, element }: ContainerType,
  { separator }: AnyOptions,
  { mode, coerce }: ValueRequest,
): (raw: unknown) => Contents | undefined {
  if (mode.inspects) return (raw) => (container.holds(raw) ? container.open(raw) : undefined);
  if (container.keyed) return container.open;
  // A form has no other way to send a list.
  if (!coerce)
    return mode.holdsText
      ? (raw): Contents | undefined => container.open(raw) ?? openIndexed(raw)
      : container.open;
  return (raw) => {
    const contents = container.open(raw) ?? openIndexed(raw);
    if (contents || element.kind === 'class') return contents;
    if (separator !== undefined && typeof raw === 'string') return { items: raw.split(separator) };
    // An object is a lone value only for a type that could take one.
    return isObject(raw) &&
      !isDate(raw) &&
      !ArrayBuffer.isView(raw) &&
      element.kind === 'scalar' &&
      element.pure
      ? undefined
      : { items: [raw] };
  };
}

function planParts(
  { composition }: ScalarType,
  { timeZone, stopAtFirst }: AnyOptions,
  request: ValueRequest,
): Pick<ScalarPlan, 'parts' | 'exactParts'> {
  const plan = (changes: Partial<ValueRequest>): ValuePlan[] | undefined =>
    composition?.parts.map((part) =>
      planValue(
        part,
        { timeZone, stopAtFirst },
        { ...request, ...changes, isPart: true, perElement: false, tagRules: [] },
      ),
    );
  const mayCoerce =
    composition?.kind === 'anyOf' && !request.exact && !request.mode.exact && !request.mode.inspects;
  return { parts: plan({}), exactParts: mayCoerce ? plan({ exact: true, coerce: false }) : undefined };
}

function planScalar(type: ScalarType, options: AnyOptions, setting: ValueRequest): ScalarPlan {
  const mutates = options.trim || options.case;
  const base = planBase(type, options, setting);
  const rules = [...setting.tagRules, ...base.rules];
  const plan = {
    kind: 'scalar',
    ...base,
    rules,
    type,
    options,
    cast: planCast(type, options, setting),
    guard: mutates ? undefined : type.guard,
    ...planParts(type, options, setting),
  } as const;
  return Object.assign(plan, {
    primitiveRange: !mutates && isRepeatable(plan) ? planPrimitiveRange(type, rules) : undefined,
  });
}

export function planValue(type: Type, options: AnyOptions, setting: ValueRequest): ValuePlan {
  if (type.kind === 'class')
    return {
      kind: 'object',
      ...planBase(type, options, setting),
      plan: setting.planFor(type, setting.isPart === true, setting.exact === true),
    };
  if (type.kind === 'scalar') return planScalar(type, options, setting);
  const [own, forElement] = divideOptions(options, setting.perElement);
  return {
    kind: 'container',
    ...planBase(type, own, setting),
    type,
    element: planValue(type.element, forElement, { ...setting, perElement: false }),
    open: planOpening(type, own, setting),
    sizeRules: sizeRules(own, type.container.keyed),
  };
}
