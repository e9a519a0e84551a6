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

/** The node around the root element, or why there is none. */
export function readDocument(input: TextInput, settings: DocumentSettings): Element | Problem {
  try {
    const text = decodeDocument(input, settings.encoding, settings.maxBytes);
    return parseElements(checkDocument(text, settings.maxDepth));
  } catch (thrown) {
    if (thrown instanceof Problem) return thrown;
    throw thrown;
  }
}
