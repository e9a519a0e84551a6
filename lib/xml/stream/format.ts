import type { Reader } from '../../engine/contract';
import { fail } from '../../engine/outcome';
import { type Problem, REQUIRED } from '../../issues/problem';
import { DEFAULT_RUN_OPTIONS, type Run } from '../../issues/run';
import { throwSchemaError, within } from '../../issues/schema-errors';
import { type CallOptions, checkCall, settingsOf } from '../../morph/call-options';
import { read } from '../../morph/reading';
import { failureOf } from '../../streams/line-reader';
import { DEFAULT_MAX_ROW_BYTES, type RowCall } from '../../streams/options';
import type { Piece } from '../../streams/pieces';
import type { RowFormat } from '../../streams/reading';
import { rowTooLarge } from '../../streams/size';
import type { Class } from '../../values/objects';
import { Cursor } from '../cursor';
import { DocumentFeed } from '../document/document-feed';
import { ItemLimit } from '../item-limit';
import { Prefixes } from '../namespaces';
import { XML_STREAM_OPTIONS, type XmlStreamOptions } from '../options';
import { READERS } from '../parse-xml';
import { parsePath } from '../path/parse-path';
import { isBlank } from '../raw-values';
import { markupOf } from '../write/markup';
import { checkReach, checkRowPath } from './reach';
import { type Row, RowCutter } from './row-cutter';

/** Turns the pieces of a document into the elements at a path, and those into instances. */
export class XmlFormat implements RowFormat<Row, string> {
  failure: Problem[] | undefined = undefined;
  readonly call: RowCall<string>;
  private readonly reader: Reader;
  private readonly prefixes: Prefixes;
  private readonly cutter: RowCutter;
  private readonly feed: DocumentFeed;
  private readonly maxRowBytes: number;

  constructor(verb: string, target: Class, given: unknown) {
    checkCall(verb, given, XML_STREAM_OPTIONS);
    const options = (given ?? {}) as XmlStreamOptions;
    if (options.path === undefined)
      throwSchemaError(`${verb} needs the option "path", such as "/orders/order".`);
    const path = within(verb, () => parsePath(options.path));
    within(verb, () => checkRowPath(path));
    this.reader = READERS.get(target, options as CallOptions);
    checkReach(this.reader.plan);
    this.call = { verb, options, settings: settingsOf(DEFAULT_RUN_OPTIONS, options) };
    this.maxRowBytes = options.maxRowBytes ?? DEFAULT_MAX_ROW_BYTES;
    this.prefixes = new Prefixes(options.namespaces).within(this.reader.plan.schema.options.namespaces);
    this.cutter = new RowCutter(path, this.prefixes, this.maxRowBytes);
    this.feed = new DocumentFeed(this.cutter, {
      encoding: options.encoding,
      maxDepth: this.call.settings.maxDepth,
      onLines: (lines) => this.cutter.expect(lines),
    });
  }

  scan(piece?: Piece): Row[] {
    const { feed, cutter, maxRowBytes } = this;
    // The feed tries a long tag or comment again only when it has doubled.
    const mostWaiting = 2 * Math.max(maxRowBytes, DEFAULT_MAX_ROW_BYTES);
    this.failure = failureOf(() => {
      // What a long document has not used must not add up to more than memory holds.
      feed.checker.entities.allowFor(piece?.length ?? 0, mostWaiting);
      feed.push(piece);
      if (feed.waiting.length > mostWaiting)
        throw rowTooLarge(maxRowBytes, cutter.line ?? feed.abandon(), 'Raise');
      if (piece === undefined && cutter.mistake) throw cutter.mistake;
    });
    return cutter.rows.splice(0);
  }

  read({ selector, element }: Row, run: Run): unknown {
    const { tree } = selector;
    if (isBlank(tree, element)) return fail(run, REQUIRED);
    return read(
      this.reader,
      false,
      new Cursor(element, this.prefixes, selector, new ItemLimit(tree.length)),
      run,
    );
  }

  inputOf({ selector, element }: Row): string {
    return markupOf(selector.tree, element);
  }
}
