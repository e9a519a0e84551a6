/** A key or an index. */
export type PathSegment = string | number;

/** What kind of fault an issue is. A class-validator constraint reports under its own name. */
export type IssueCode =
  | 'required'
  | 'not_nullable'
  | 'invalid_type'
  | 'not_one_of'
  | 'too_small'
  | 'too_big'
  | 'pattern'
  | 'excluded'
  | 'not_unique'
  | 'unknown_key'
  | 'unknown_variant'
  | 'duplicate_key'
  | 'unknown_child'
  | 'missing_child'
  | 'immutable'
  | 'stale'
  | 'unknown_path'
  | 'test_failed'
  | 'not_patchable'
  | 'invalid'
  | 'malformed'
  | 'missing_column'
  | 'ambiguous'
  | 'too_deep'
  | 'too_large'
  | 'too_many_issues'
  | (string & {});

/** The facts behind a message, such as `{ min: 1 }`. */
export type IssueParams = Readonly<Record<string, unknown>>;

/** One fault in the data. */
export interface Issue {
  /** The keys and indexes that lead to the value, as the input had them. */
  readonly path: PathSegment[];
  readonly code: IssueCode;
  /** Reads on from the path: `must be at least 1`. */
  readonly message: string;
  readonly params: IssueParams;
  /** The line of the file, from 1: where a CSV row starts, or where a document is malformed. */
  readonly line?: number;
  /** The column, from 1, at which a document is malformed. */
  readonly column?: number;
  /** What `parse` or a custom `cast` threw. Not enumerable, so it stays out of JSON responses. */
  readonly cause?: unknown;
}

/** Rewords an issue. Returning `undefined` keeps the message it has. */
export type Messages = (issue: Issue) => string | undefined;

/** What the `try` verbs return. */
export type Result<Value> =
  | { readonly ok: true; readonly value: Value; readonly issues?: undefined }
  | { readonly ok: false; readonly issues: Issue[]; readonly value?: undefined };
