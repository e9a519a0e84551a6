import { mistake, within } from '../issues/mistakes';
import { type Constraints, constraintsOf, rulesToCarry } from '../rules/class-validator/constraints';
import type { Entry } from '../rules/class-validator/store';
import { withAdapterKey } from '../schema/adapter-key';
import { PartialType } from '../schema/derived-classes';
import { type Field, isRelation, isStored, type Schema } from '../schema/model';
import { applyNaming } from '../schema/naming';
import type { AnyOptions, Naming } from '../schema/options';
import { RelationAccess } from '../schema/relations';
import { schemaOf } from '../schema/schema-of';
import { objectLocator, OBJECT_SOURCE, sourceFor } from '../sources/keyed';
import type { KeyPath, Locator, Source } from '../sources/source';
import { leafOf } from '../types/contract';
import { toList } from '../values/objects';
import type { Fallback, Plan, Planning, Request, Step, ValuePlan } from './model';
import { DEFAULT, FRESH, type Mode } from './modes';
import { defaultsToEmptyList, isReadOnly, planPresence } from './presence';
import { asLinkKey, relationLocator } from './relations';
import { Selection } from './selection';
import { heldTags, tagRules } from './tags';
import { planBase, planValue, type ValueSetting } from './values';

const TIMESTAMPS = ['createdAt', 'insertedAt', 'updatedAt'];

export function inputNames(
  { options: { from, aliases = [] }, property }: Field,
  naming: Naming | undefined,
  prefix = '',
): KeyPath[] {
  const [first, ...deeper] = toList(from ?? applyNaming(naming, property));
  return [[prefix + first, ...deeper], ...aliases.map((alias) => [prefix + alias])];
}

export function groupsOf(
  { options: { groups } }: Field,
  io: 'input' | 'output',
): readonly string[] | undefined {
  return Array.isArray(groups)
    ? (groups as string[])
    : (groups as Record<string, string[]> | undefined)?.[io];
}

export function namesAny(
  named: readonly string[] | undefined,
  groups: readonly string[] | undefined,
): boolean {
  return groups === undefined || groups.some((group) => named?.includes(group));
}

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

/** Decides everything about one field of one plan. */
class StepPlanner {
  private readonly label: string;
  private readonly naming: Naming | undefined;
  private readonly partial: boolean;
  private readonly constraints: Constraints;
  private readonly field: Field;
  private readonly isKey: boolean;
  private readonly lock: Step['lock'];

  constructor(
    private readonly planning: Planning,
    private readonly request: Request,
    private readonly declared: Field,
  ) {
    const { call, merged, purpose } = planning;
    this.isKey = request.schema.keys.includes(declared);
    const field = (this.field = request.linked && this.isKey ? asLinkKey(declared) : declared);
    this.lock = request.linked ? undefined : this.fromPatchToo('lock');
    this.label = `${request.schema.name}.${field.property}`;
    this.naming =
      call.naming ?? request.schema.options.naming ?? field.naming ?? request.naming ?? merged.naming;
    this.partial = field.partial && !purpose.updating;
    this.constraints = constraintsOf([...field.constraints, ...this.deferredConstraints()], merged.groups);
  }

  plan(index: number): Step {
    const { field, label, constraints, partial } = this;
    const { schema, mode, source, prefix } = this.request;
    const { property } = field;
    const included = this.isIncluded();
    const site = { schema, field, names: this.inputNames(), prefix, included };
    const names = mode.byProperty ? [[property]] : site.names;
    const issuePath = mode.pathsByProperty ? [property] : site.names[0];
    const flatPrefix = field.kind === 'hasOne' && !mode.pathsByProperty ? source.prefixOf(site) : undefined;
    const value = included || this.isKey || this.lock ? this.value(flatPrefix) : undefined;
    const inline =
      (value?.kind === 'object' || value?.kind === 'aggregate') && value.plan.inline ? value.plan : undefined;
    const presence = planPresence(
      field,
      schema,
      constraints,
      partial,
      mode.inspects === true || (field.inPatch === true && field.options.default === undefined),
    );
    const variantTags = schema.tags.get(property);
    const tags = variantTags && heldTags(field, variantTags);
    const assignable = isStored(this.declared, schema);
    const relation = isRelation(field) ? new RelationAccess(field, schema, this.request.orm) : undefined;
    // A class that cannot be found is a mistake in every call, not only in those that read it.
    const leaf = leafOf(field.type);
    if (!value && leaf.kind === 'class') schemaOf(leaf.target());
    const demands = partial || isReadOnly(field, schema) ? [] : constraints.demands;
    // A literal that starts with a spread gets a hidden class of its own in V8, which slows every reader.
    return {
      enforced: presence.enforced,
      fixed: field.options.immutable === true || this.isKey,
      lock: this.lock,
      relation,
      whenEmpty: mode.followsSchema && !presence.enforced ? null : presence.whenEmpty,
      whenAbsent: included && !tags ? presence.whenAbsent : undefined,
      field: this.declared,
      ...{ index, property, label, included, assignable, names, inline, value, tags },
      locator: this.locator(mode.byProperty ? objectLocator(names, issuePath) : source.locate(site)),
      flat: !source.pathsByProperty && (inline !== undefined || flatPrefix !== undefined),
      fallback: assignable ? this.fallback(tags) : { kind: 'none' },
      constraints:
        included && constraints.rules.length + demands.length > 0 ? { ...constraints, demands } : undefined,
    };
  }

  private inputNames(): KeyPath[] {
    const { mode, prefix } = this.request;
    const names = inputNames(this.field, this.naming, prefix);
    const own = prefix + this.field.property;
    return mode.followsSchema
      ? [[own], ...names.filter((path) => path.length > 1 || path[0] !== own)]
      : names;
  }

  private locator(locator: Locator): Locator {
    const { schema, mode, orm } = this.request;
    if (!isRelation(this.field) || locator.key === undefined) return locator;
    return relationLocator(locator, new RelationAccess(this.field, schema, orm, locator.key), mode);
  }

  /** An option that holds for an update if either the class or the class of its patch has it. */
  private fromPatchToo<Name extends 'lock' | 'removeWhen'>(name: Name): AnyOptions[Name] {
    const original = this.planning.purpose.updating ? this.original() : undefined;
    return this.field.options[name] ?? original?.options[name];
  }

  /** The same field in the class of the record, when that is an instance. */
  private original(origin = this.request.origin): Field | undefined {
    return origin?.fields.find(({ property }) => property === this.field.property);
  }

  /** A patch cannot judge the class-validator rules that look at other fields, so an update of another class does. */
  private deferredConstraints(): readonly Entry[] {
    const original = this.original();
    if (!this.planning.purpose.updating || !original?.partial || original.type.name !== this.field.type.name)
      return [];
    return rulesToCarry(original.constraints, this.field.constraints);
  }

  private isIncluded(): boolean {
    const { field } = this;
    const { schema, mode, selection } = this.request;
    const { merged, purpose } = this.planning;
    const { property, options } = field;
    const io = purpose.io ?? 'input';
    if (this.request.linked) return this.isKey;
    if (field.implied && io === 'output') return false;
    if (schema.tags.has(property) || schema.variants?.property === property) return true;
    // A patch that lost a child's key would make the update replace that child, and one without its version fails.
    const namesRow = this.isKey ? this.request.patchesChild : this.lock && (field.partial || field.inPatch);
    if (io === 'input' && !purpose.updating && namesRow) return true;
    if (io === 'output' && !mode.readsAll) {
      if (options.writeOnly || (merged.excludeId && this.isKey)) return false;
      if (merged.excludeTimestamps && TIMESTAMPS.includes(property)) return false;
    } else if (
      isReadOnly(field, schema) &&
      !(mode.readsReadOnly && (mode.inspects || isStored(field, schema)))
    ) {
      return false;
    }
    return (
      mode.readsAll === true || (selection.has(property) && namesAny(merged.groups, groupsOf(field, io)))
    );
  }

  private child(declared: Schema, changes: Partial<Request>): Plan {
    const { mode, selection, source } = { ...this.request, ...changes };
    const orm = ormOf(this.planning, declared, this.request.orm);
    const schema = withAdapterKey(declared, orm?.key);
    const reads = this.planning.purpose.io !== 'output';
    const linked = reads && this.field.options.link !== undefined;
    if (linked && schema.keys.length === 0)
      mistake(
        `"link" finds rows by key, but ${schema.name} has none. Give it a field "id", or one with key: true.`,
      );
    return this.planning.plan({
      orm,
      linked,
      removeWhen: reads ? this.fromPatchToo('removeWhen') : undefined,
      ...{
        schema,
        mode,
        source: sourceOf(schema, mode, source),
        selection: selection.below(this.field.property),
      },
      ...{
        prefix: '',
        patchesChild:
          isRelation(this.field) && schema.keys.some(({ partial, inPatch }) => partial || inPatch),
        inline: false,
        chosen: false,
        naming: undefined,
        origin: undefined,
      },
      ...changes,
    });
  }

  private setting(changes: Partial<Request>): ValueSetting {
    const { field, label } = this;
    const { mode, origin } = { ...this.request, ...changes };
    const tags = this.request.schema.tags.get(field.property);
    const original = origin && this.original(origin);
    const fresh =
      original !== undefined && original.partial && original.options.transform === field.options.transform;
    const sameType = !origin || (original !== undefined && leafOf(original.type) === leafOf(field.type));
    return {
      ...{
        label,
        mode,
        sameType,
        coerce: this.planning.merged.coerce ?? true,
        perElement: field.kind === 'listOf',
      },
      fresh,
      tagRules: tags ? tagRules(tags, this.planning.purpose.updating === true) : [],
      planFor: ({ target }) =>
        this.child(
          schemaOf(this.partial && isRelation(field) ? PartialType(target()) : target()),
          fresh && sameType && !isRelation(field) ? { ...changes, mode: FRESH } : changes,
        ),
    };
  }

  /** The field's options, with the call's time zone where it names none. */
  private valueOptions(): AnyOptions {
    const { options } = this.field;
    const { timeZone } = this.planning.merged;
    return timeZone === undefined || options.timeZone !== undefined ? options : { ...options, timeZone };
  }

  private value(flatPrefix: string | undefined): ValuePlan {
    const { type, aggregation } = this.field;
    const options = this.valueOptions();
    const { mode, prefix } = this.request;
    const setting = this.setting(
      flatPrefix === undefined ? {} : { prefix: flatPrefix, inline: !mode.byProperty },
    );
    if (aggregation && !mode.byProperty) {
      const plan = this.child(schemaOf(aggregation.parts()), { prefix, inline: true, naming: this.naming });
      return {
        kind: 'aggregate',
        ...planBase(type, options, setting),
        plan,
        combine: aggregation.combine,
        split: options.split,
      };
    }
    return planValue(type, options, setting);
  }

  private fallback(tags: readonly unknown[] | undefined): Fallback {
    const { field } = this;
    const { schema } = this.request;
    const constant = tags ? tags[0] : field.options.default;
    if (this.partial || field.implied || this.request.linked) return { kind: 'none' };
    if (typeof constant === 'function') return { kind: 'function', make: constant as () => unknown };
    if (constant !== undefined) {
      // Only the built-in rules judge a default: the user's may need a context, or a database.
      const options = { ...this.valueOptions(), validate: undefined, emptyValues: undefined };
      const value = planValue(
        field.type,
        options,
        this.setting({ mode: DEFAULT, selection: Selection.ALL, origin: undefined }),
      );
      return { kind: 'constant', constant, value };
    }
    if (defaultsToEmptyList(field, schema, this.constraints)) return { kind: 'list' };
    if (field.inPatch && field.storage === 'data') return { kind: 'absent' };
    const sparse = schema.plain || schema.options.construct || schema.fields.some(({ partial }) => partial);
    return { kind: sparse || field.storage !== 'data' ? 'none' : 'undefined' };
  }
}

export function planSteps(planning: Planning, request: Request): Step[] {
  const { fields, name } = request.schema;
  return fields.map((field, index) =>
    within(`${name}.${field.property}`, () => new StepPlanner(planning, request, field).plan(index)),
  );
}
