import { WriteRun } from '../../engine/write-run';
import { MorphError } from '../../issues/errors';
import { createIssue, Problem } from '../../issues/problem';
import { DEFAULT_RUN_OPTIONS } from '../../issues/run';
import { throwSchemaError, within } from '../../issues/schema-errors';
import { type CallOptions, checkCall, settingsOf } from '../../morph/call-options';
import { PlanCache } from '../../morph/plan-cache';
import { INPUT } from '../../plan/modes';
import type { Written } from '../../streams/writing';
import { type Class, isRecordLike, tagOf } from '../../values/objects';
import { isQualifiedName } from '../document/names';
import { ROOT } from '../document/tree';
import { Prefixes } from '../namespaces';
import { XML_WRITE_OPTIONS, type XmlWriteOptions } from '../options';
import { type Match, Selector } from '../path/selector';
import { textOf, wholeTextOf } from '../raw-values';
import { XML_SOURCE } from '../source';
import { type Expectation, InstanceWriter } from './instance-writer';
import { markupOf } from './markup';
import { placeOf, planPlaces } from './places';
import { Tag } from './tag';

const PLANS = new PlanCache({ mode: INPUT, source: XML_SOURCE, io: 'output' }, (plan) => {
  planPlaces(plan);
  return plan;
});

/** Paths can overlap in more ways than their text shows, so each is followed through the finished document. */
function checkReadsBack({ field, from, prefixes, found }: Expectation, selector: Selector): void {
  const { path } = placeOf(field);
  const matches = selector.find(path, from.element, prefixes);
  const read = (match: Match): string | null =>
    (field.field.options.whitespace ? wholeTextOf : textOf)(match, selector);
  const isSame = (match: Match, index: number): boolean => {
    const wanted = found[index];
    return wanted instanceof Tag ? wanted.element === match : wanted === read(match);
  };
  // The element of an absent value may be there for another field's attribute.
  const isAbsent =
    found.length === 0 && matches.length === 1 && field.value?.kind === 'scalar' && !read(matches[0]);
  if (!isAbsent && (matches.length !== found.length || !matches.every(isSame)))
    throwSchemaError(
      `${field.label}: the path "${path.text}" also finds what another field writes, so it would not be read back. Change one path, or leave one field out with "except".`,
    );
}

export function documentOf(verb: string, target: Class, instance: unknown, given: unknown): string {
  checkCall(verb, given, XML_WRITE_OPTIONS);
  const options = (given ?? {}) as XmlWriteOptions;
  const plan = PLANS.get(target, options as CallOptions);
  const { root: name = plan.schema.name, defaultNamespace, namespaces } = options;
  if (!isRecordLike(instance)) throwSchemaError(`${verb} needs an object, but got ${tagOf(instance)}.`);
  if (!isQualifiedName(name))
    throwSchemaError(`${verb}: no element can be called "${name}". Name one in the "root" option.`);
  const settings = settingsOf(DEFAULT_RUN_OPTIONS, options);
  const prefixes = new Prefixes(namespaces).within(plan.schema.options.namespaces);
  const root = within(verb, () => new Tag(name, prefixes));
  if (defaultNamespace) root.attributes.set('xmlns', defaultNamespace);
  // Issues are worded once, below, when they have their whole path.
  const writer = new InstanceWriter(new WriteRun({ ...settings, messages: undefined }));
  try {
    writer.writeObject(plan, instance, root, prefixes, 1);
  } catch (error) {
    if (!(error instanceof Problem || error instanceof MorphError)) throw error;
    const { code, message, params } = error instanceof MorphError ? error.issues[0] : error;
    throw new MorphError([createIssue(new Problem(code, message, params), writer.path, settings.messages)]);
  }
  const selector = new Selector(root.toTree());
  for (const expectation of writer.expectations) checkReadsBack(expectation, selector);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${markupOf(selector.tree, ROOT)}\n`;
}

/**
 * Writes an instance, or any object with its properties, as a document that `parseXml` reads back equal.
 * @throws MorphError if a value cannot be written, such as text with a control character.
 * @example stringifyXml(Order, order, { root: 'order' })
 */
export function stringifyXml<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  instance: Written<NoInfer<Instance>>,
  options?: XmlWriteOptions<NoInfer<Instance>, Dotted>,
): string {
  return documentOf('stringifyXml', target, instance, options);
}
