const CHUNK = 2 ** 16;

/**
 * `replaceAll`, for input that may hold millions of matches: the built-in one keeps a few objects for each until it is
 * done. `from` is one character or CRLF.
 */
export function replaceEach(text: string, from: string, to: string): string {
  if (!text.includes(from)) return text;
  const chunks: string[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    end = start + CHUNK + (text[start + CHUNK] === '\n' ? 1 : 0);
    chunks.push(text.slice(start, end).split(from).join(to));
  }
  return chunks.join('');
}
