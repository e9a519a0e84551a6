import assert from 'node:assert/strict';

function squeeze(text: string) {
  return text.replace(/\s+/g, ' ').trim();
}

/** Checks that an example printed what its `// prints:` comments say, in their order. */
export function assertPrinted(code: string, printed: string) {
  let rest = squeeze(printed);
  for (const [, comment] of code.matchAll(/\/\/ prints: (.*)/g)) {
    const promised = squeeze(comment);
    assert.ok(rest.includes(promised), `Expected ${promised}\nin ${rest}`);
    rest = rest.slice(rest.indexOf(promised) + promised.length);
  }
}
