import { Problem } from '../../issues/problem';
import { exceeds } from '../../sources/byte-length';
import { type TextInput, toBytes } from '../../sources/text';
import { failureOf } from '../../streams/line-reader';
import { piecesOf } from '../../streams/pieces';
import { DocumentFeed, type FeedSettings } from './document-feed';
import type { Tree } from './tree';
import { TreeBuilder } from './tree-builder';

function tooManyBytes(maxBytes: number): Problem {
  return new Problem('too_large', `is larger than ${maxBytes} bytes`, { maxBytes, option: 'maxBytes' });
}

/** It goes piece by piece too, so that no copy of the whole text is made. */
export function readDocument(input: TextInput, settings: FeedSettings, maxBytes: number): Tree | Problem {
  const whole = typeof input === 'string' ? input : toBytes(input);
  if (typeof whole === 'string' ? exceeds(whole, maxBytes) : whole.length > maxBytes)
    return tooManyBytes(maxBytes);
  const builder = new TreeBuilder();
  const feed = new DocumentFeed(builder, settings);
  feed.checker.entities.allowFor(whole.length, Infinity);
  const failure = failureOf(() => {
    for (const piece of piecesOf(whole)) feed.push(piece);
    feed.push(undefined);
  });
  return failure?.[0] ?? builder.tree();
}
