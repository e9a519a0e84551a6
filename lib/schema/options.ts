import type { IssueCode } from '../issues/issue';
import type { Validator } from '../rules/user-rules';
import type { Class } from '../values/objects';
import type { OrmAdapter } from './orm-adapter';

/** How property names become input names. */
export type Naming =
  'snake_case' | 'kebab-case' | 'PascalCase' | 'CONSTANT_CASE' | ((property: string) => string);

/** Whether values are converted to their type. With `'text'`, only where the source holds nothing but text. */
export type Coerce = boolean | 'text';

/** What happens to an input key that no field reads. */
export type UnknownKeys = 'strip' | 'error';

/** Reads values from a source that is not a plain object. Each function returns `undefined` for "absent". */
export interface Accessor<Source = unknown> {
  /** The value of a `@Field`. */
  field(source: Source, from: string): unknown;
  /** The values of a `@ListOf`. */
  listOf(source: Source, from: string): unknown;
  /** The source of a `@HasOne` child. */
  hasOne(source: Source, from: string): unknown;
  /** The sources of the `@HasMany` children. */
  hasMany(source: Source, from: string): unknown;
}

/** The options that every kind of field takes. `Value` is what the property holds. */
export interface CommonOptions<Value> {
  /** The input key, taken literally, or a path of keys: `['metadata', 'rating']`. */
  from?: string | readonly string[];
  /** More keys to try, in order, when the first is absent. */
  aliases?: readonly string[];
  /** The CSV header. */
  label?: string;
  /** Where the value is in an XML document. */
  xpath?: string;
  /** Exempts the field from its class's `@Enforce()`, and a list from the default `[]`. */
  optional?: boolean;
  /** Enforces the field while this holds of the cast values, or of an update's merged result. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the user's data: a decorator's argument cannot learn its class
  requiredIf?(values: any, context: unknown): unknown;
  /** Overrules the `coerce` of the class and of the call. CSV and XML always coerce. */
  coerce?: Coerce;
  /** The field's rules end at the first that fails. */
  stopAtFirst?: boolean;
  /** Empty input becomes `null`. */
  nullable?: boolean;
  /** Used when a cast finds no value. A constant is copied for each instance. */
  default?: Value | null | (() => Value | null);
  /** More values that count as empty. Compared before and after the cast. */
  emptyValues?: readonly unknown[];
  /** class-validator decorators as values, for use under standard decorators: `[IsEmail()]`. */
  constraints?: readonly ((prototype: object, property: string) => void)[];
  /** Replaces the message of the field's rules, or of any of its issues by code: `{ required: 'is missing' }`. */
  message?: string | { readonly [Code in IssueCode]?: string };
  /** An update cannot change the field once it has a value. */
  immutable?: boolean;
  /** Never read from input; still written. */
  readOnly?: boolean;
  /** Never written. */
  writeOnly?: boolean;
  /** Gives the value to write from the whole object, in place of the property's. It may be async under `dumpAsync`. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the user's data: any row may be written through the class
  compute?(owner: any): unknown;
  /** Masked in `util.inspect` and in diffs. */
  redact?: boolean;
  /** Read and written only when the call names one of these groups. */
  groups?: readonly string[] | { readonly input?: readonly string[]; readonly output?: readonly string[] };
  /** For `Morph.describe`, JSON Schema and Swagger. */
  description?: string;
  /** An example in its JSON form, for JSON Schema and Swagger. */
  example?: unknown;
  /** Marks the field in JSON Schema and Swagger. */
  deprecated?: boolean;
}

type Bound = number | bigint | string | Date;

/** The rules on one value. */
export interface RuleOptions<Value = unknown> {
  /** The least number, decimal, date or time allowed. */
  min?: Bound;
  /** The greatest number, decimal, date or time allowed. */
  max?: Bound;
  /** An exclusive lower bound. */
  greaterThan?: Bound;
  /** An exclusive upper bound. */
  lessThan?: Bound;
  /** In code points. */
  minLength?: number;
  /** In code points. */
  maxLength?: number;
  /** Text must match it somewhere; anchor it to match the whole. */
  pattern?: RegExp;
  /** The greatest size of a file or of bytes. */
  maxBytes?: number;
  /** The media types that a file may state, such as `'image/*'`. */
  mimeTypes?: readonly string[];
  /** Values that are refused. */
  noneOf?: readonly unknown[];
  /** Rules of your own. They never see an absent, null or wrongly typed value. */
  validate?: Validator<Value> | readonly Validator<Value>[];
}

/** The rules on a list, set, record or map as a whole. */
export interface SizeOptions {
  /** The fewest items allowed. */
  minItems?: number;
  /** The most items allowed. */
  maxItems?: number;
  /** No two items may be equal. */
  uniqueItems?: boolean;
}

interface ParseOption {
  /** Runs on the raw input, if it is not empty. Its result goes through the type. */
  parse?(raw: unknown, context: unknown): unknown;
}

interface ConversionOptions<Value> {
  /** Changes the cast value before the rules see it. Should be idempotent. */
  transform?(value: Value, context: unknown): Value | null | undefined;
  /** Gives the form that `dump` and CSV write. It may be async under `dumpAsync`. */
  serialize?(value: Value): unknown;
}

/** Where a value is in a row of a file, and how it stands there. */
interface FileOptions {
  /** The CSV column by its position from 0, with or without headers. */
  column?: number;
  /** The characters that it takes up in a fixed-width file. */
  width?: number;
  /** In a fixed-width file. The default is `'right'` for numbers, and else `'left'`. */
  align?: 'left' | 'right';
  /** The character that fills its width. The default is a space. */
  pad?: string;
  /** Keeps the white space around the text of an XML element. */
  whitespace?: 'preserve';
}

interface ValueOptions<Value>
  extends RuleOptions<Value>, SizeOptions, ParseOption, ConversionOptions<Value>, FileOptions {
  /** A date pattern (`'DD/MM/YYYY'`), `'unix'`, `'unix-ms'`, `'rfc2822'` or `'iso'`, or several. The first writes. */
  format?: string | readonly string[];
  /** The zone of a datetime that has no offset, and of a Date's day: `'Europe/Berlin'` or `'local'`. The default is UTC. */
  timeZone?: string;
  /** More words for `true`. The first is written to CSV. */
  trueValues?: readonly string[];
  /** More words for `false`. The first is written to CSV. */
  falseValues?: readonly string[];
  /** Removes white space around a string. */
  trim?: boolean;
  /** Changes a string's case. */
  case?: 'lower' | 'upper';
}

/** The options of `@Field`. */
export interface FieldOptions<Value = unknown> extends CommonOptions<Value>, ValueOptions<Value> {
  /** Identifies a child in updates. Without any, a field named `id` does. */
  key?: boolean;
  /** For a boolean: a form that lacks it means `false`, on update too. */
  checkbox?: boolean;
  /** A version, which an update must send as it is now. With `'increment'`, any change adds 1 to it. */
  lock?: 'check' | 'increment';
}

/** The options of `@ListOf`. Casting and rule options apply to each element. */
export interface ListOptions<Element = unknown> extends CommonOptions<Element[]>, ValueOptions<Element> {
  /** Splits a string into the elements, and joins them in CSV. */
  separator?: string;
}

type LinkedRows = Iterable<object | null | undefined>;

interface RelationOptions<Value>
  extends CommonOptions<Value>, ParseOption, Pick<RuleOptions<Value>, 'validate'> {
  /** What an update does with a key that matches no existing child. The default is an `unknown_child` issue. */
  onUnknownKey?: 'error' | 'create';
  /**
   * Makes the relation point at existing rows, which input names by key. It is asked once for all new keys, and
   * leaves out a row that this caller may not have. Annotate `keys` and `context` with your own types.
   * @example link: (ids: number[], user: User) => tags.findBy({ id: In(ids), teamId: user.teamId })
   */
  link?(keys: unknown[], context: unknown): LinkedRows | PromiseLike<LinkedRows>;
  /** The input key of a flag, such as `'_delete'`. A child that has it ticked is removed. */
  removeWhen?: string;
}

/** The options of `@HasOne`. */
export interface HasOneOptions<Child = object> extends RelationOptions<Child> {
  /** Reads the child from flat keys: `'ship'` finds `ship_city`. */
  prefix?: string;
}

/** The options of `@HasMany`. */
export interface HasManyOptions<Child = object> extends RelationOptions<Child[]>, SizeOptions {
  /** What an update does with a child that the input does not name. The default is `'remove'`. */
  onMissing?: 'remove' | 'keep' | 'error';
}

/** The options of `@Aggregate`. */
export interface AggregateOptions<Value = unknown, Parts = unknown>
  extends
    Omit<CommonOptions<Value>, 'aliases' | 'xpath'>,
    ConversionOptions<Value>,
    Pick<RuleOptions<Value>, 'validate'> {
  /** The inverse of `combine`, for writing. Without it the value is written under the field's own name. */
  split?(value: Value): Parts;
}

/** The options of `@Check`. */
export interface CheckOptions<Property extends string = string> {
  /** The field to blame. A call or a derived class that leaves the field out skips the check too. */
  path?: Property;
  /** Runs as soon as these fields are valid, whatever else is wrong. */
  needs?: readonly Property[];
  /** Runs only when the call names one of these groups. */
  groups?: readonly string[];
}

/** How the text of a CSV file is laid out. */
export interface CsvDialect {
  /** Picks the delimiter: comma, tab, pipe or semicolon. With `'fixed'`, each field has a `width` instead. */
  format?: 'csv' | 'tsv' | 'psv' | 'ssv' | 'fixed';
  /** What stands between cells. Detected when reading, if neither this nor `format` is given. */
  delimiter?: string;
  /** The quote character. The default is `"`. With `false`, a quote is a character like any other. */
  quote?: string | false;
  /** The character that takes the meaning from the next one, mostly a backslash. */
  escape?: string;
  /** Passes over the lines that start with this. */
  comment?: string;
  /** Passes over each row under the header for which it returns true. */
  skipRow?(cells: string[]): boolean;
  /** Passes over the last rows that are not blank, such as a total. */
  skipFooter?: number;
  /** With `'ignore'`, text to the right of the last header is passed over. */
  extraCells?: 'error' | 'ignore';
  /** Whether `45%` is 0.45 or 45. */
  percent?: 'fraction' | 'points';
  /** Is written for `null`, and read as empty unless it is in quotes. */
  nullValue?: string;
  /** With `false` there is no header, and columns are in declaration order. */
  headers?: boolean;
  /** How many leading lines to pass over. Stating it, even as 0, makes the next row the header. */
  skipLines?: number;
  /** Passes over leading lines for as long as it returns true. */
  skipWhile?(line: string): boolean;
  /** Removes white space around each cell. The default is `true`. */
  trim?: boolean;
  /** A blank cell is empty, even for a string. The default is `true`. */
  blankAsEmpty?: boolean;
  /** More cell texts that count as empty, in every column. */
  emptyValues?: readonly string[];
  /** The encoding of bytes, such as `'utf-8'` or `'windows-1252'`. Detected if not given. */
  encoding?: string;
  /** The decimal mark of numbers. */
  decimal?: '.' | ',';
  /** How to read a date such as `01/02/2012`. */
  dateOrder?: 'dmy' | 'mdy';
  /** The longest row allowed. The default is 8 MB. */
  maxRowBytes?: number;
  /** What ends each written row. */
  lineEnding?: '\n' | '\r\n' | '\r';
  /** Starts the written text with a byte-order mark, which Excel needs to recognise UTF-8. */
  bom?: boolean;
  /** Puts `'` before text that a spreadsheet would run, and removes it on reading. The default is `true`. */
  escapeFormulas?: boolean;
}

/** The options of `@Schema`. A subclass inherits all but `name`. */
export interface SchemaOptions {
  /** The name in errors, JSON Schema and Swagger. The default is the class's. */
  name?: string;
  /** For `Morph.describe`, JSON Schema and Swagger. */
  description?: string;
  /** Maps this class's property names to input names. */
  naming?: Naming;
  /** With `'error'`, an input key that no field reads is an `unknown_key` issue. */
  unknownKeys?: UnknownKeys;
  /** For the fields of this class. A call's overrules it. CSV and XML always coerce. */
  coerce?: Coerce;
  /** The rules of each field of this class end at the first that fails. */
  stopAtFirst?: boolean;
  /** Reads input as `ValidationPipe` does, for a class that was moved over. See docs/migration.md. */
  compat?: 'class-validator';
  /** Reads the class, and children that have none of their own, from another kind of source. */
  accessor?: Accessor;
  /** Reads and writes the relations of the class, and of children that have no adapter of their own. */
  orm?: OrmAdapter;
  /** Makes the instance from valid values, for a constructor that takes arguments. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the user's data: a decorator's argument cannot learn its class
  construct?(values: any): object;
  /** Picks a subclass by the value of one field. */
  discriminator?: {
    readonly field: string;
    readonly variants: Readonly<Record<string, () => Class>>;
    /** The class for any other tag, which it keeps. */
    readonly otherwise?: () => Class;
  };
  /** XML namespace URIs by prefix. */
  namespaces?: Readonly<Record<string, string>>;
  /** Default CSV options. */
  csv?: CsvDialect;
}

/** Any field's options, as the library sees them. */
export type AnyOptions = FieldOptions &
  Pick<ListOptions, 'separator'> &
  Pick<HasOneOptions, 'prefix'> &
  Pick<HasManyOptions, 'onMissing' | 'onUnknownKey' | 'link' | 'removeWhen'> &
  Pick<AggregateOptions, 'split'>;
