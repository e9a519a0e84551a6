import type { Change } from '../../output/json-schema/subschemas';
import type { Plan } from '../../plan/model';
import { isDeclared } from '../../schema/declarations';
import { schemaOf } from '../../schema/schema-of';
import type { JsonSchema } from '../../types/contract';
import { type Class, type Dictionary, isPlainObject } from '../../values/objects';
import { isOwnClass } from '../input/handling';
import type { References } from './api-property';
import { componentOf } from './component';
import {
  componentNameOf,
  modelOf,
  pluginMetadata,
  referenceTo,
  showAs,
  stated,
  statedProperties,
  statedProperty,
  unwrapType,
} from './internals';
import { nameViews, type View } from './names';

/** Gives the plan of a declared class that something refers to. */
export type PlanFor = (target: Class) => Plan;

interface Entry extends View {
  /** The models beside Morph's that its schema refers to. */
  readonly foreign: readonly Class[];
}

interface Component {
  readonly name: string;
  readonly schema: JsonSchema;
  readonly model: Class;
}

/** Gathers every class that the routes show, and then makes one component for each distinct view of it. */
export class Catalog {
  private readonly entries = new Map<Plan, Entry>();
  private readonly pending = new Set<Plan>();
  private readonly components = new Map<Plan, Component>();
  private readonly foreignNames = new Set<string>();

  /** `inVersion` turns an OpenAPI 3.0 schema into what the document needs. */
  constructor(readonly inVersion: Change) {}

  add(plan: Plan): Plan {
    this.pending.add(plan);
    return plan;
  }

  /** Adds the declared classes in a `type` option, also those inside classes that only Swagger knows. */
  addType(given: unknown, planFor: PlanFor, seen = new Set<unknown>()): void {
    const type = unwrapType(given);
    if (seen.has(type)) return;
    seen.add(type);
    const add = (inner: unknown): void => this.addType(inner, planFor, seen);
    const addProperty = (options: unknown): void => add((options as Dictionary | undefined)?.type);
    if (Array.isArray(type)) return type.forEach(add);
    if (isPlainObject(type)) return Object.values(type).forEach(addProperty);
    if (!isOwnClass(type)) return;
    add(stated('extraModels', type));
    if (isDeclared(type)) return void this.add(planFor(type));
    this.foreignNames.add(componentNameOf(type));
    add(pluginMetadata(type));
    for (const property of statedProperties(type)) addProperty(statedProperty(type, property));
  }

  /** The classes that have a view so far. */
  classes(): Set<Class> {
    return new Set(this.gather().map(({ plan }) => plan.schema.target));
  }

  /** Names the views. From here on nothing can be added, and the rest can be asked. */
  close(): void {
    const names = nameViews(this.gather(), this.foreignNames);
    const byName = new Map<string, Component>();
    for (const [plan, name] of names) {
      if (!byName.has(name)) {
        const schema = this.render(plan, (below) => referenceTo(names.get(below) as string), []);
        byName.set(name, { name, schema, model: modelOf(name, this.inVersion(schema)) });
      }
      this.components.set(plan, byName.get(name) as Component);
    }
    // Wherever Swagger meets a class by itself, it gets that class's first view.
    const lastToFirst = [...names.keys()].reverse();
    for (const [target, plan] of new Map(lastToFirst.map((view) => [view.schema.target, view]))) {
      const { name, schema } = this.components.get(plan) as Component;
      showAs(target, name, this.inVersion(schema), this.modelsFrom([plan]));
    }
  }

  /** In OpenAPI 3.0. */
  schemaOf(plan: Plan): JsonSchema {
    return (this.components.get(plan) as Component).schema;
  }

  /** What to give Swagger as the `type` of a body or a response. */
  typeOf(plan: Plan): Class {
    const { name, schema } = this.components.get(plan) as Component;
    return modelOf(name, this.inVersion(schema), this.modelsFrom([plan]));
  }

  /** The models that a view refers to. */
  modelsBelow(plan: Plan): Class[] {
    const { below, foreign } = this.entries.get(plan) as Entry;
    return [...this.modelsFrom(below), ...foreign];
  }

  /** One flat list, since Swagger follows extra models without watching for cycles. */
  private modelsFrom(plans: readonly Plan[]): Class[] {
    const reached = new Set(plans);
    for (const plan of reached)
      for (const below of (this.entries.get(plan) as Entry).below) reached.add(below);
    const own = [...reached].map((plan) => (this.components.get(plan) as Component).model);
    return [
      ...new Set([...own, ...[...reached].flatMap((plan) => (this.entries.get(plan) as Entry).foreign)]),
    ];
  }

  private gather(): Entry[] {
    for (const plan of this.pending) {
      if (this.entries.has(plan)) continue;
      const [below, foreign]: [Plan[], Class[]] = [[], []];
      const note = (inner: Plan): JsonSchema => (below.push(this.add(inner)), referenceTo(''));
      const outline = JSON.stringify(this.render(plan, note, foreign), (_, value: unknown) =>
        typeof value === 'bigint' ? String(value) : value,
      );
      this.entries.set(plan, { plan, outline, below, foreign });
      this.addType(foreign, (target) => plan.planner.whole(schemaOf(target)));
    }
    return [...this.entries.values()];
  }

  private render(plan: Plan, nest: (plan: Plan) => JsonSchema, foreign: Class[]): JsonSchema {
    const references: References = {
      ofClass(target) {
        if (isDeclared(target)) return nest(plan.planner.whole(schemaOf(target)));
        foreign.push(target);
        return referenceTo(componentNameOf(target));
      },
      ofEnum(name, schema) {
        foreign.push(modelOf(name, schema));
        return referenceTo(name);
      },
    };
    // A `$ref` written by hand in an `@ApiProperty` relies on these.
    for (const extra of stated('extraModels', plan.schema.target) ?? []) references.ofClass(extra);
    return componentOf(plan, nest, references);
  }
}
