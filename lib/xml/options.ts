import { type Expectations, LIMIT, TEXT, without } from '../issues/option-checks';
import { CAST_OPTIONS } from '../morph/call-options';
import type { CastOptions } from '../morph/options';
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

export const DEFAULT_MAX_BYTES = 256 * 2 ** 20;

export const XML_OPTIONS: Expectations = {
  ...without(CAST_OPTIONS, FOR_OBJECTS),
  namespaces: NAMESPACES,
  encoding: TEXT,
  maxBytes: LIMIT,
};
