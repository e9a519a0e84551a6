// Compiled in both decorator modes, and never run.
import { defineSchema, Field, ListOf, Morph } from 'class-morph';
import { exact } from './exact';

export class Attachment {
  @Field('offsetDatetime') at!: string;
  @Field('bytes', { maxBytes: 32 }) digest!: Uint8Array;
  @Field('file', { mimeTypes: ['image/*'], serialize: (file) => file.name }) photo?: File;
  @Field('file') content!: Blob;
  @ListOf('file') others!: File[];

  // @ts-expect-error -- it is held as text
  @Field('offsetDatetime') asDate!: Date;
  // @ts-expect-error -- base64 is only how it is written
  @Field('bytes') asText!: string;
  // @ts-expect-error -- a file is not its content
  @Field('file') asBytes!: Uint8Array;
}

const upload = Morph.cast(defineSchema({ photo: Field('file') }), {});
exact<File | undefined>()(upload.photo);
