import { defineSchema, Field, Morph } from 'class-morph';

/** A class with the one field `value`. */
export function holder(...declarations: any[]): new () => { value?: any } {
  class Holder {
    declare value?: any;
  }
  return defineSchema(Holder, { value: declarations });
}

/** What a field makes of one raw value: the value, or `!` and the codes of its issues. */
export function castOne(type: any, raw: unknown, options: any = {}, callOptions: any = {}) {
  const result = Morph.tryCast(holder(Field(type, options)), { value: raw }, callOptions);
  return result.ok ? result.value.value : `!${result.issues.map(({ code }) => code).join()}`;
}

export function dumpOne(type: any, value: unknown, options: any = {}) {
  return Morph.dump({ value }, { schema: holder(Field(type, options)) }).value;
}
