import type { Scanner } from './scanner';

function skipComment(scanner: Scanner, start: number): void {
  scanner.skipPast('--', 'a comment', start);
  if (scanner.take('>')) return;
  if (scanner.done) scanner.failAtEnd('a comment is not closed', start);
  scanner.fail('a comment must not hold "--"', scanner.at - 2);
}

function skipInstruction(scanner: Scanner, start: number): void {
  if (scanner.name().toLowerCase() === 'xml')
    scanner.fail('the XML declaration must be the very first thing in the document', start);
  if (!scanner.sees('?>')) scanner.expectSpace();
  scanner.skipPast('?>', 'a processing instruction', start);
}

/** Passes a comment or a processing instruction, if one starts here. */
export function skipAside(scanner: Scanner): boolean {
  const start = scanner.at;
  if (scanner.take('<!--')) skipComment(scanner, start);
  else if (scanner.take('<?')) skipInstruction(scanner, start);
  return scanner.at > start;
}

export function skipSpaceAndAsides(scanner: Scanner): void {
  do scanner.skipSpace();
  while (skipAside(scanner));
}
