import type { PathSegment } from '../issues/issue';
import { Problem } from '../issues/problem';
import { throwSchemaError } from '../issues/schema-errors';
import { isMap } from '../values/objects';
import type { Container } from './containers';
import type { Type } from './contract';

const REPEATED_KEY = new Problem('duplicate_key', 'is the same key as another');

/** A map or a record whose keys are of a type. In between, and in JSON, a key is the text that the type writes. */
export function withKeys(container: Container, type: Type): Container {
  if (type.kind !== 'scalar' || !type.pure)
    return throwSchemaError(
      `"${type.name}" cannot be the type of keys. Use a built-in type such as 'integer', or oneOf.`,
    );
  const [cast, dump] = [type.caster({ coerce: true, held: false }), type.dumper?.({})];
  const textOf = (key: unknown): string => String(dump ? dump(key) : key);
  const held = (key: PathSegment): unknown => {
    const value = cast(key, 0, 0);
    return value instanceof Problem ? key : value;
  };
  const asText = (key: unknown): unknown =>
    typeof key === 'string' || cast(key, 0, 0) instanceof Problem ? key : textOf(key);
  return {
    ...container,
    keyType: type,
    open: (value) =>
      container.open(isMap(value) ? new Map([...value].map(([key, item]) => [asText(key), item])) : value),
    build: (items, keys = []) =>
      container.name === 'map'
        ? new Map(items.map((item, index) => [held(keys[index]), item]))
        : container.build(
            items,
            keys.map((key) => textOf(held(key))),
          ),
    spell: (key) => (cast(key, 0, 0) instanceof Problem ? key : textOf(held(key))),
    keyProblems(keys) {
      const seen = new Set<string>();
      return keys.flatMap((key) => {
        const value = cast(key, 0, 0);
        if (value instanceof Problem)
          return new Problem(value.code, `has a key that ${value.message}`, value.params).at([key]);
        return seen.size < seen.add(textOf(value)).size ? [] : REPEATED_KEY.at([key]);
      });
    },
  };
}
