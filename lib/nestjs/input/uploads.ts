import { throwSchemaError } from '../../issues/schema-errors';
import { plansFrom } from '../../output/json-schema/reach';
import { takesFile } from '../../plan/forms';
import type { Plan } from '../../plan/model';
import { type Dictionary, isObject, writeProperty } from '../../values/objects';

// Nest's file interceptors keep uploads beside the body, where a 'file' field and its rules would never meet them.

/** A file as multer gives it. One that was stored elsewhere than in memory has no `buffer`. */
export interface Upload {
  readonly fieldname: string;
  readonly originalname: string;
  readonly mimetype: string;
  readonly buffer?: Uint8Array<ArrayBuffer>;
}

export function uploadsOf({ file, files }: Dictionary): Upload[] {
  const listed = isObject(files) ? Object.values(files).flat() : [];
  return [file, ...listed].filter((each) => isObject(each) && 'originalname' in each) as unknown as Upload[];
}

function hasFileField(root: Plan): boolean {
  return [...plansFrom([root])].some(({ steps }) =>
    steps.some(({ included, field }) => included && takesFile(field.type)),
  );
}

function fileOf({ fieldname, originalname, mimetype, buffer }: Upload, { schema }: Plan): File {
  if (!buffer)
    throwSchemaError(
      `${schema.name} has a 'file' field, and the upload "${fieldname}" is not in memory. Remove "dest" and "storage" from its interceptor, or take it with @UploadedFile() and no @Field.`,
    );
  return new File([buffer], originalname, { type: mimetype });
}

/** The body with its uploads under their keys, if its class has a field for one. */
export function withUploads(body: Dictionary, uploads: readonly Upload[], plan: Plan): Dictionary {
  if (uploads.length === 0 || !hasFileField(plan)) return body;
  const whole = { ...body };
  for (const key of new Set(uploads.map(({ fieldname }) => fieldname))) {
    const files = uploads.filter(({ fieldname }) => fieldname === key).map((upload) => fileOf(upload, plan));
    writeProperty(whole, key, files.length > 1 ? files : files[0]);
  }
  return whole;
}
