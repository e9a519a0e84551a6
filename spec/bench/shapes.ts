// Shapes other than the order, each declared for Morph and its peers with the same checks.
import type { Work } from './job';
import { load } from './catalogue';

export type MorphLibrary = typeof import('class-morph');
export type ZodLibrary = typeof import('zod').z;
export type SuryLibrary = typeof import('sury');
export type SurySchema = import('sury').Schema<unknown, unknown>;

export interface Shape {
  morph(library: MorphLibrary): import('class-morph').Class;
  zod(z: ZodLibrary): import('zod').ZodType;
  sury?(S: SuryLibrary): SurySchema;
}

/** A class whose constructor makes its properties, as a compiled class with fields does. */
export function classWith(
  { defineSchema, Enforce }: MorphLibrary,
  fields: Record<string, unknown>,
  base?: new () => object,
): new () => object {
  const source = `return class ${base ? 'extends Base' : ''} { ${Object.keys(fields).join('; ')} }`;
  const target = new Function('Base', source)(base) as new () => object;
  Enforce()(defineSchema(target, fields as never));
  return target;
}

export function zodParsers(schemas: (z: ZodLibrary) => import('zod').ZodType[], compiled: boolean): Work[] {
  const { z } = load('zod') as { z: ZodLibrary };
  return schemas(z).map((plain) => {
    const schema = compiled ? z.compile(plain, { strict: true }) : plain;
    return (data) => schema.parse(data);
  });
}

export function contendersFor(shape: Shape): Record<string, () => Work> {
  const morph = (jit: boolean) => (): Work => {
    const library = load('class-morph') as MorphLibrary;
    const [target, { cast }] = [shape.morph(library), jit ? library.Morph : library.Morph.with({ jit })];
    return (data) => cast(target, data);
  };
  const { sury } = shape;
  return {
    Morph: morph(true),
    'Morph, jit: false': morph(false),
    'Zod, compiled': () => zodParsers((z) => [shape.zod(z)], true)[0],
    Zod: () => zodParsers((z) => [shape.zod(z)], false)[0],
    ...(sury && {
      Sury() {
        const S = load('sury') as SuryLibrary;
        return S.parseOrThrow(sury(S));
      },
    }),
  };
}
