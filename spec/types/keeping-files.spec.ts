import { Field, ListOf, Morph, MorphSchemaError, PartialType } from 'class-morph';

describe('a form whose file inputs have nothing chosen', () => {
  class Profile {
    @Field('string') name?: string;
    @Field('file') photo?: File;
    @Field('file', { nullable: true }) banner?: File | null;
    @ListOf('file') papers!: File[];
  }
  const file = new File(['x'], 'x.txt');
  const form = new FormData();
  form.append('name', 'Ada');
  for (const key of ['photo', 'banner', 'papers']) form.append(key, new File([], ''));

  it.each([
    ['an update', () => form],
    ['a patch', () => Morph.cast(PartialType(Profile), form)],
  ])('keeps the files in %s', (_, data) => {
    const profile = Morph.create(Profile, { photo: file, banner: file, papers: [file] });
    expect({ ...Morph.update(profile, data(), { unknownKeys: 'error' }) }).toEqual({
      name: 'Ada',
      photo: file,
      banner: file,
      papers: [file],
    });
  });

  it('gives a new instance none', () => {
    expect({ ...Morph.cast(Profile, form) }).toEqual({ name: 'Ada', banner: null, papers: [] });
  });
});

it('dump refuses a file in a free-form value, which would be written as {}', () => {
  class Upload {
    @Field('any') extra?: unknown;
  }
  const upload = Morph.cast(Upload, { extra: { scan: new File(['x'], 'x.txt') } });
  expect(() => Morph.dump(upload)).toThrow(MorphSchemaError);
  expect(() => Morph.dump(upload)).toThrow(/Upload: a file cannot be written/);
});
