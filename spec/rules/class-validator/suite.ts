import { testClassesAndVerbs } from './classes';
import { testCustomConstraints } from './custom';
import { testOptions } from './options';
import { testPresence } from './presence';
import { type Library, testVerdicts } from './verdicts';

/** All versions of class-validator share one global store, so each runs this in a test file of its own. */
export function testBridge(library: Library, missing: readonly string[] = []): void {
  describe('verdicts', () => testVerdicts(library, missing));
  describe('presence and conditions', () => testPresence(library));
  describe('validation options', () => testOptions(library));
  describe('custom constraints', () => testCustomConstraints(library));
  describe('classes and verbs', () => testClassesAndVerbs(library));
}
