import { Problem } from '../../issues/problem';
import type { TextInput } from '../../sources/text';
import { checkDocument } from './check-document';
import { decodeDocument } from './decode';
import type { Element } from './element';
import { parseElements } from './parse-elements';

export interface DocumentSettings {
  readonly encoding: string | undefined;
  readonly maxBytes: number;
  readonly maxDepth: number;
}

export interface Document {
  /** The node around the root element. */
  readonly top: Element;
  /** That of the root element, with entities expanded. */
  readonly length: number;
}

export function readDocument(input: TextInput, settings: DocumentSettings): Document | Problem {
  try {
    const text = decodeDocument(input, settings.encoding, settings.maxBytes);
    const markup = checkDocument(text, settings.maxDepth);
    return { top: parseElements(markup), length: markup.length };
  } catch (thrown) {
    if (thrown instanceof Problem) return thrown;
    throw thrown;
  }
}
