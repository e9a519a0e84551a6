import type { JsonSchema } from '../../types/contract';

/** An escape of a character that needs none, such as `\@` or `\-`, or else any other escape. */
const ESCAPE = /\\([ !"#%&',\-:;<=>@_`~])|\\[^]/g;

function inUnicodeMode(source: string): string | undefined {
  try {
    new RegExp(source, 'u');
    return source;
  } catch {
    return undefined;
  }
}

/** Validators compile a pattern in Unicode mode, and one that is an error there makes the whole schema unusable. */
export function withPortablePattern(keywords: JsonSchema = {}): JsonSchema {
  const { pattern, ...others } = keywords;
  if (typeof pattern !== 'string') return keywords;
  const respell = (escape: string, plain?: string): string => (plain === '-' ? '\\x2d' : (plain ?? escape));
  const portable = inUnicodeMode(pattern) ?? inUnicodeMode(pattern.replace(ESCAPE, respell));
  return portable === undefined ? others : { ...others, pattern: portable };
}
