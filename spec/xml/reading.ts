import { type Class, defineSchema, Field, type Issue, ListOf } from 'class-morph';
import { parseXml, type XmlOptions } from 'class-morph/xml';
import { issuesOf } from '../support/issues';

type Input = string | Uint8Array | ArrayBuffer;
type Options = Omit<XmlOptions, 'only' | 'except'>;

/** A class whose one field lists all that a path finds, with `null` refused and so never hidden. */
export function listAt(xpath: string): Class<{ found?: string[] }> {
  return defineSchema({ found: ListOf('string', { xpath }) });
}

export function all(xpath: string, xml: Input, options?: Options): string[] | undefined {
  return parseXml(listAt(xpath), xml, options).found;
}

const WholeText = defineSchema({ text: Field('string', { xpath: '.' }) });

/** The text of the root element. */
export function textOf(xml: Input, options?: Options): string | undefined {
  return parseXml(WholeText, xml, options).text;
}

/** The one issue of a document that cannot be read at all. */
export function faultOf(xml: Input, options?: Options): Issue {
  const issues = issuesOf(() => textOf(xml, options));
  expect(issues).toHaveLength(1);
  return issues[0];
}
