// Reads an Atom feed: attributes, a predicate, a second namespace, a look up the tree, and what a bad feed gives.
import { Enforce, Field, HasMany, ListOf, MorphError, Schema } from 'class-morph';
import { parseXml } from 'class-morph/xml';

@Enforce()
class Entry {
  @Field('string') title!: string;
  @Field('datetime') updated!: Date;
  @Field('string', { xpath: "link[@rel='alternate']/@href" }) url!: string;
  @Field('string', { xpath: '../author/name' }) author!: string;
  @Field('integer', { xpath: 'thread:total', min: 0, default: 0 }) replies!: number;
  @ListOf('string', { xpath: 'category/@term', optional: true }) topics?: string[];
}

@Schema({ namespaces: { thread: 'http://purl.org/syndication/thread/1.0' } })
class Feed {
  @Enforce() @Field('string') title!: string;
  @HasMany(() => Entry, { xpath: 'entry' }) entries!: Entry[];
}

const xml = `<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xmlns:thr="http://purl.org/syndication/thread/1.0">
  <title>Tides &amp; Weather</title>
  <author><name>Ren&#233;e</name></author>
  <entry>
    <title><![CDATA[Waves < 2 m all week]]></title>
    <updated>2024-03-01T06:00:00Z</updated>
    <link rel="edit" href="https://example.com/edit/1"/>
    <link rel="alternate" href="https://example.com/posts/1"/>
    <category term="sea"/>
    <thr:total>3</thr:total>
  </entry>
</feed>`;

console.log(parseXml(Feed, xml));

for (const bad of [xml.replace('2024-03-01', '2024-02-30'), xml.slice(0, -20)]) {
  try {
    parseXml(Feed, bad);
  } catch (error) {
    if (!(error instanceof MorphError)) throw error;
    console.log(error.message);
  }
}
