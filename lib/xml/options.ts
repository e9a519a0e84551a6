import { type Expectations, LIMIT, TEXT, without } from '../issues/option-checks';
import { CAST_OPTIONS } from '../morph/call-options';
import type { CastOptions } from '../morph/options';
import { ROW_OPTIONS, type RowOptions } from '../streams/options';
import { isQualifiedName } from './document/names';
import { NAMESPACES } from './namespaces';

/** These are about keys and JavaScript values. A document has neither, so they could only be ignored. */
const FOR_OBJECTS = ['accessor', 'coerce', 'unknownKeys'] as const;

/** The options of `parseXml`: those of `Morph.cast` that apply to a document, and three of its own. */
export interface XmlOptions<Instance = unknown, Dotted extends string = string> extends Omit<
  CastOptions<Instance, Dotted>,
  (typeof FOR_OBJECTS)[number]
> {
  /** Namespace URIs by the prefix that paths use for them. They win over those of `@Schema`. */
  namespaces?: Readonly<Record<string, string>>;
  /** The encoding of bytes. It overrules the XML declaration, but not a byte-order mark. */
  encoding?: string;
  /** The largest document allowed. Text is measured as UTF-8. The default is 256 MB. */
  maxBytes?: number;
}

/** The options of `streamXml`. A row is an element at `path`, and `onInvalidRow` is shown it as XML. */
export interface XmlStreamOptions<Instance = unknown, Dotted extends string = string>
  extends Omit<XmlOptions<Instance, Dotted>, 'maxBytes'>, RowOptions<string> {
  /** Where the elements are: `order` under the root element, `/orders/order` or `//order`. */
  path: string;
}

/** The options of `stringifyXml`. */
export interface XmlWriteOptions<Instance = unknown, Dotted extends string = string> extends XmlOptions<
  Instance,
  Dotted
> {
  /** The name of the root element. The default is that of the class. */
  root?: string;
  /** The URI of the elements that have no prefix. */
  defaultNamespace?: string;
}

export const DEFAULT_MAX_BYTES = 256 * 2 ** 20;

export const XML_OPTIONS: Expectations = {
  ...without(CAST_OPTIONS, FOR_OBJECTS),
  namespaces: NAMESPACES,
  encoding: TEXT,
  maxBytes: LIMIT,
};
export const XML_STREAM_OPTIONS: Expectations = {
  ...without(XML_OPTIONS, ['maxBytes']),
  ...ROW_OPTIONS,
  path: TEXT,
};
export const XML_WRITE_OPTIONS: Expectations = {
  ...XML_OPTIONS,
  root: ['the name of an element', (value) => typeof value === 'string' && isQualifiedName(value)],
  defaultNamespace: TEXT,
};
