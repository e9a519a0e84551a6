import { isRelation, type Schema } from '../schema/model';
import type { OrmAdapter } from '../schema/orm-adapter';
import { peekField, unwrapProperty } from '../schema/relations';
import { schemaOfInstance } from '../schema/schema-of';
import { isObject, toList } from '../values/objects';
import type { Visit } from './visits';

/** Which objects refer to which, by a field or by any other property. */
export class ReferenceGraph {
  private readonly referrers = new Map<object, object[]>();
  private readonly referred = new Map<object, object[]>();

  constructor(
    starts: readonly object[],
    private readonly visits: ReadonlyMap<object, Visit>,
    private readonly orm: OrmAdapter | undefined,
  ) {
    for (const start of starts) this.referrers.set(start, []);
    for (const object of this.referrers.keys()) {
      const neighbours = this.neighboursOf(object);
      this.referred.set(object, neighbours);
      for (const neighbour of neighbours) {
        if (!this.referrers.has(neighbour)) this.referrers.set(neighbour, []);
        this.referrers.get(neighbour)?.push(object);
      }
    }
  }

  /** These objects and all that lead to one of them, each with its schema. */
  leadingTo(objects: Iterable<object>): Map<object, Schema> {
    const found = new Set(objects);
    for (const object of found) for (const referrer of this.referrers.get(object) ?? []) found.add(referrer);
    return new Map(
      [...found].flatMap((object) =>
        toList(this.schemaOf(object)).map((schema) => [object, schema] as const),
      ),
    );
  }

  referredBy(object: object): readonly object[] {
    return this.referred.get(object) ?? [];
  }

  private schemaOf(object: object): Schema | undefined {
    return this.visits.get(object)?.plan.schema ?? schemaOfInstance(object);
  }

  private neighboursOf(object: object): object[] {
    const schema = this.schemaOf(object);
    if (!schema) return [];
    const declared = schema.fields
      .filter(isRelation)
      .map((field) => peekField(object, field, schema, this.orm));
    const others = Object.keys(object).map((key) => unwrapProperty(object, key, this.orm));
    return [...new Set([...declared, ...others].flat())].filter(
      (value) => isObject(value) && this.schemaOf(value),
    ) as object[];
  }
}
