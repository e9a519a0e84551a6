import { skipSpaceAndAsides } from './comments-and-instructions';
import { ContentChecker } from './content';
import { scanDeclaration } from './declaration';
import { scanDoctype } from './doctype';
import { Entities } from './entities';
import { INCOMPLETE, type Scanner } from './scanner';

export interface CheckSettings {
  readonly maxDepth: number;
  /** Is given the offset of each start tag in its stretch. */
  readonly onStartTag?: (offset: number) => void;
}

/**
 * Checks that a document is well-formed, most of which fast-xml-parser does not, a stretch at a time. It passes on
 * the root element as plain markup: no comments or processing instructions, entities expanded and default attributes added.
 */
export class DocumentChecker {
  entities = new Entities();
  private content: ContentChecker | undefined = undefined;
  private isAfterRoot = false;

  constructor(
    private readonly settings: CheckSettings,
    /** `depth` elements are open after the markup. */
    private readonly take: (markup: string, depth: number) => void,
  ) {}

  /** Gives the offset up to which it has used the text. Before it throws a `Problem`, it passes on all that was good. */
  check(scanner: Scanner): number {
    let used = 0;
    try {
      this.content ??= this.prolog(scanner);
      if (!this.isAfterRoot) {
        const start = scanner.startCopy();
        try {
          this.content.root(scanner);
        } finally {
          scanner.rewind();
          used = scanner.at;
          this.take(scanner.edited(start), this.content.depth);
        }
        this.isAfterRoot = true;
      }
      skipSpaceAndAsides(scanner);
      return scanner.done ? scanner.at : scanner.fail('there is more after the root element');
    } catch (thrown) {
      if (thrown !== INCOMPLETE) throw thrown;
      return used;
    }
  }

  /** Is tried from the start until the root element is there. */
  private prolog(scanner: Scanner): ContentChecker {
    const { maxDepth, onStartTag } = this.settings;
    const entities = this.entities.withoutDeclarations();
    if (scanner.text.trim() === '') scanner.failAtEnd('it is empty');
    // Templates and heredocs often start with a line break.
    scanner.skipSpace();
    scanDeclaration(scanner);
    skipSpaceAndAsides(scanner);
    const defaults = scanDoctype(scanner, entities);
    skipSpaceAndAsides(scanner);
    if (scanner.done) scanner.failAtEnd('expected the root element');
    if (!scanner.sees('<') || scanner.sees('<!') || scanner.sees('</'))
      scanner.fail('expected the root element');
    this.entities = entities;
    return new ContentChecker(entities, defaults, maxDepth, onStartTag);
  }
}
