import { defineSchema, Field, Morph } from 'class-morph';

/** A class with the one field `value`. */
export function classOfOne(type: unknown, options: object = {}): any {
  return defineSchema(class Holder {} as any, { value: Field(type as never, options) } as never);
}

/** The issues of a result as `path code`. */
export function codesOf(result): string[] {
  return result.issues?.map(({ path, code }) => `${path.join('.')} ${code}`.trim()) ?? [];
}

/** The value that a field of this type gets, or the issues. */
export function castOne(type: unknown, value: unknown, options?: object) {
  const result = Morph.tryCast(classOfOne(type, options), { value });
  return result.ok ? (result.value as any).value : codesOf(result);
}
