// A patch may change which class a value is read as.
import { anyOf, Enforce, Field, HasMany, HasOne, Morph, oneOf, recordOf, Rest, Schema } from 'class-morph';
import { mergePatch, toJsonPatch } from 'class-morph/patch';
import { brief } from '../support/issues';

class Plain {
  @Enforce() @Field(oneOf(['plain'])) type!: 'plain';
  @Field('string') value?: string;
}

class Secret {
  @Enforce() @Field(oneOf(['secret'])) type!: 'secret';
  @Field('string') label?: string;
  @Field('string', { writeOnly: true }) value?: string;
}

@Schema({
  discriminator: { field: 'type', variants: { chat: () => Chat, mail: () => Mail }, otherwise: () => Other },
})
class Channel {
  @Field('string') type!: string;
  @Field('string') name?: string;
  @Field('boolean') enabled = true;
}

class Chat extends Channel {
  @Field('string', { writeOnly: true }) token?: string;
}

class Mail extends Channel {}

class Other extends Channel {
  @Rest() rest!: Record<string, unknown>;
}

class Settings {
  @Field(
    anyOf(
      () => Plain,
      () => Secret,
    ),
  )
  variable?: Plain | Secret;
  @Field(recordOf(() => Channel)) channels?: Record<string, Channel>;
  @HasOne(() => Channel) main?: Channel;
}

const chat = { type: 'chat', name: 'ops', enabled: false, token: 'hidden' };
const settings = () =>
  Morph.cast(Settings, {
    variable: { type: 'secret', value: 'hidden' },
    channels: { ops: chat },
    main: chat,
  });

describe('a merge patch', () => {
  it.each([
    [{ variable: { type: 'plain' } }, 'variable'],
    [{ channels: { ops: { type: 'other' } } }, 'channels'],
  ])('does not uncover a writeOnly member by %j', (body, field) => {
    expect(brief(mergePatch(settings(), body).issues)).toEqual([`${field}: not_patchable`]);
  });

  it('keeps such a member where it stays hidden, and changes the class once it is sent or deleted', () => {
    expect(mergePatch(settings(), { variable: { label: 'a' } }).apply().variable?.value).toBe('hidden');
    for (const value of ['shown', null])
      expect(mergePatch(settings(), { variable: { type: 'plain', value } }).apply().variable).toEqual({
        type: 'plain',
        value: value ?? undefined,
      });
  });

  it("keeps the base class's fields of a child that it gives another tag, and no others", () => {
    const after = (main: object) => Morph.dump(mergePatch(settings(), { main }).apply()).main;
    expect(after({ type: 'mail' })).toEqual({ type: 'mail', name: 'ops', enabled: false });
    expect(after({ type: 'other', name: 'new' })).toEqual({ type: 'other', name: 'new', enabled: false });
  });
});

it('a diff masks what any member of a union keeps secret in a plain object', () => {
  const row = Object.assign(new Settings(), { variable: { type: 'secret', value: 'hidden' } });
  expect(Morph.changeset(row, { variable: { type: 'plain' } }).diff()).toMatchObject([
    { from: { type: 'secret', value: '[redacted]' } },
  ]);
});

it('toJsonPatch has what a setter writes into a child', () => {
  class Line {
    @Field('integer', { min: 0 }) discount = 0;
  }
  class Order {
    @HasMany(() => Line) lines = [new Line()];
    @Field('integer', { writeOnly: true }) set discount(discount: number) {
      for (const line of this.lines) line.discount = discount;
    }
  }
  expect(toJsonPatch(Morph.changeset(new Order(), { discount: 5 }))).toEqual([
    { op: 'replace', path: '/lines/0/discount', value: 5 },
  ]);
});
