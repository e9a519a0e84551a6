// Derived classes as input types, made by the functions of either package.
import type { Type } from '@nestjs/common';
import * as graphql from '@nestjs/graphql';
import * as morph from 'class-morph';
import { MorphModule } from 'class-morph/nestjs';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Contact, Profile } from '../fixtures/profile.model';
import { closing } from '../support/closing';
import { serveGraphql } from '../support/graphql';
import { brief } from '../support/issues';

@graphql.InputType()
@morph.Enforce()
class DeclaredProfile {
  @graphql.Field() @morph.Field('string', { trim: true, minLength: 2 }) name!: string;
  @graphql.Field() @morph.Field('integer', { min: 18 }) age!: number;
}

@graphql.InputType()
@morph.Enforce()
class DeclaredContact {
  @graphql.Field() @morph.Field('string', { case: 'lower' }) email!: string;
}

type Bases = [profile: Type<{ name: string; age: number }>, contact: Type<{ email: string }>];

const BASES: Record<string, Bases> = {
  'declared fields': [DeclaredProfile, DeclaredContact],
  "the compiler plugin's fields": [Profile, Contact],
};

const DERIVERS: Record<string, (...bases: Bases) => Record<keyof typeof EXPECTED, Type<object>>> = {
  'class-morph': (profile, contact) => ({
    PartialType: morph.PartialType(profile),
    PickType: morph.PickType(profile, ['name']),
    OmitType: morph.OmitType(profile, ['age']),
    IntersectionType: morph.IntersectionType(profile, contact),
    'PartialType of OmitType': morph.PartialType(morph.OmitType(profile, ['age'])),
  }),
  '@nestjs/graphql': (profile, contact) => ({
    PartialType: graphql.PartialType(profile),
    PickType: graphql.PickType(profile, ['name']),
    OmitType: graphql.OmitType(profile, ['age']),
    IntersectionType: graphql.IntersectionType(profile, contact),
    'PartialType of OmitType': graphql.PartialType(graphql.OmitType(profile, ['age'])),
  }),
};

/** The fields in the schema, and what is sent and received beside the name. */
const EXPECTED = {
  PartialType: { fields: ['age', 'name'], sent: '', received: {} },
  PickType: { fields: ['name!'], sent: '', received: {} },
  OmitType: { fields: ['name!'], sent: '', received: {} },
  IntersectionType: {
    fields: ['age!', 'email!', 'name!'],
    sent: 'age: 36, email: "ADA@example.com"',
    received: { age: 36, email: 'ada@example.com' },
  },
  'PartialType of OmitType': { fields: ['name'], sent: '', received: {} },
};

let count = 0;

function resolverFor(base: Type<object>) {
  const type = `Derived${count++}`;

  @graphql.InputType(type)
  class Derived extends base {}

  @graphql.Resolver()
  class EchoResolver {
    @graphql.Query(() => String, { name: `echo${type}` })
    echo(@graphql.Args('input') input: Derived) {
      return JSON.stringify({ isInstance: input instanceof Derived, ...input });
    }
  }

  return { type, resolver: EchoResolver };
}

for (const [source, derive] of Object.entries(DERIVERS)) {
  for (const [origin, bases] of Object.entries(BASES)) {
    describe(`an input type derived by ${source} from ${origin}`, () => {
      for (const [name, { fields, sent, received }] of Object.entries(EXPECTED)) {
        it(`is in the schema, cast and checked: ${name}`, async (test) => {
          const { type, resolver } = resolverFor(derive(...bases)[name as keyof typeof EXPECTED]);
          const server = await closing(
            test,
            serveGraphql({ imports: [MorphModule.forRoot()], providers: [resolver] }),
          );
          const echo = (value: string) =>
            server.ask(`{ echo: echo${type}(input: { name: "${value}" ${sent} }) }`);

          assert.deepEqual(await server.inputFields(type), fields);
          const { data, errors } = await echo(' Ada ');
          assert.equal(errors, undefined);
          assert.deepEqual(JSON.parse(data.echo), { isInstance: true, name: 'Ada', ...received });
          assert.deepEqual(brief((await echo('A')).errors?.[0].extensions.issues), ['input.name: too_small']);
        });
      }
    });
  }
}
