import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { minVersion, satisfies } from 'semver';
import { manifestOf, NEST_MAJOR } from '../support/versions';

const PEERS = Object.entries<string>(manifestOf('class-morph').peerDependencies);
const stack = process.env.STACK;

describe(`the versions of ${stack}`, () => {
  for (const [name, range] of PEERS) {
    if (stack === 'lowest') {
      it(`have the lowest ${name} of ${range}`, () => {
        assert.equal(manifestOf(name).version, minVersion(range)?.version);
      });
    } else {
      it(`have ${name} within ${range}`, () => {
        assert.ok(satisfies(manifestOf(name).version, range), manifestOf(name).version);
      });
    }
  }

  if (stack !== 'lowest') {
    it('have the Nest of their name', () => {
      assert.equal(`nest-${NEST_MAJOR}`, stack);
    });
  }
});
