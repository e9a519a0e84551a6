import type { Reader } from '../engine/contract';
import { readerOf } from '../engine/readers';
import { errorFor, unwrap } from '../issues/errors';
import { Problem } from '../issues/problem';
import { DEFAULT_RUN_OPTIONS, Run, type RunOptions } from '../issues/run';
import { type CallOptions, checkCall, settingsOf } from '../morph/call-options';
import { PlanCache } from '../morph/plan-cache';
import { read, readAsync, resultOf } from '../morph/reading';
import { INPUT } from '../plan/modes';
import type { TextInput } from '../sources/text';
import type { Class } from '../values/objects';
import { Cursor } from './cursor';
import { readDocument } from './document/read-document';
import { ROOT } from './document/tree';
import { ItemLimit } from './item-limit';
import { linkLocators } from './link-locators';
import { Prefixes } from './namespaces';
import { DEFAULT_MAX_BYTES, XML_OPTIONS, type XmlOptions } from './options';
import { Selector } from './path/selector';
import { XML_SOURCE } from './source';

export const READERS = new PlanCache({ mode: INPUT, source: XML_SOURCE }, (plan) => {
  linkLocators(plan);
  return readerOf(plan);
});

/** The plan comes first, so that a mistake in the class shows whatever the document holds. */
function open(target: Class, xml: TextInput, given: unknown): [Reader, Cursor, RunOptions] {
  checkCall('parseXml', given, XML_OPTIONS);
  const options = given as XmlOptions | undefined;
  const reader = READERS.get(target, options as CallOptions | undefined);
  const settings = settingsOf(DEFAULT_RUN_OPTIONS, options);
  const { encoding, namespaces, maxBytes = DEFAULT_MAX_BYTES } = options ?? {};
  const tree = readDocument(xml, { encoding, maxDepth: settings.maxDepth }, maxBytes);
  if (tree instanceof Problem) throw errorFor(tree, settings.messages);
  const prefixes = new Prefixes(namespaces).within(reader.plan.schema.options.namespaces);
  return [reader, new Cursor(ROOT, prefixes, new Selector(tree), new ItemLimit(tree.length)), settings];
}

/**
 * Reads an XML document into an instance. The class starts at the root element, and each field is found by its
 * `xpath`, else its `from`, else its name as a child element or an attribute.
 * @throws MorphError with every issue, if the document is ill-formed or its data is bad.
 * @example parseXml(Feed, await response.arrayBuffer())
 */
export function parseXml<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  xml: TextInput,
  options?: XmlOptions<NoInfer<Instance>, Dotted>,
): Instance {
  const [reader, root, settings] = open(target, xml, options);
  const run = new Run(settings);
  return unwrap(resultOf<Instance>(read(reader, false, root, run), run));
}

/** `parseXml`, waiting for async rules. */
export async function parseXmlAsync<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  xml: TextInput,
  options?: XmlOptions<NoInfer<Instance>, Dotted>,
): Promise<Instance> {
  const [reader, root, settings] = open(target, xml, options);
  return unwrap(await readAsync<Instance>(reader, false, root, settings));
}
