import type { Name } from './tree';
import { splitName } from './names';

/** A document with more names than this has no vocabulary, and sharing them would save nothing. */
const MOST_SHARED_NAMES = 4096;

/** The namespace declarations that are in force at one point of a document, and the names they give. */
export class Bindings {
  /** The innermost URI is last. The default namespace has the empty prefix. */
  private readonly uris = new Map([['xml', ['http://www.w3.org/XML/1998/namespace']]]);
  private readonly declared: (readonly [depth: number, prefix: string])[] = [];
  private elementNames = new Map<string, Name>();
  private attributeNames = new Map<string, Name>();
  private rootUri: string | undefined;

  declare(prefix: string, uri: string, depth: number): void {
    const uris = this.uris.get(prefix) ?? [];
    uris.push(uri);
    this.uris.set(prefix, uris);
    this.declared.push([depth, prefix]);
    this.forgetNames();
  }

  /** Ends the declarations of the element at this depth. */
  leave(depth: number): void {
    const { declared } = this;
    while (declared.length > 0 && declared[declared.length - 1][0] === depth) {
      const [, prefix] = declared.pop() as (typeof declared)[number];
      const uris = this.uris.get(prefix) as string[];
      uris.pop();
      if (uris.length === 0) this.uris.delete(prefix);
      this.forgetNames();
    }
  }

  elementName(written: string, isRoot: boolean): Name {
    const known = this.elementNames.get(written);
    if (known) return known;
    const { prefix, local } = splitName(written);
    const uri = this.uriOf(prefix);
    if (isRoot) this.rootUri = uri;
    const isBare = prefix === '' || (uri !== undefined && uri === this.rootUri);
    return this.share(this.elementNames, {
      written,
      prefix,
      local,
      uri,
      bare: isBare ? local : undefined,
      index: 0,
    });
  }

  /** A default namespace does not apply to attributes. */
  attributeName(written: string): Name {
    const known = this.attributeNames.get(written);
    if (known) return known;
    const { prefix, local } = splitName(written);
    const [uri, bare] = prefix === '' ? [undefined, local] : [this.uriOf(prefix), undefined];
    return this.share(this.attributeNames, { written, prefix, local, uri, bare, index: 0 });
  }

  private uriOf(prefix: string): string | undefined {
    return this.uris.get(prefix)?.at(-1) || undefined;
  }

  private share(names: Map<string, Name>, name: Name): Name {
    if (names.size < MOST_SHARED_NAMES) names.set(name.written, name);
    return name;
  }

  private forgetNames(): void {
    if (this.elementNames.size > 0) this.elementNames = new Map();
    if (this.attributeNames.size > 0) this.attributeNames = new Map();
  }
}
