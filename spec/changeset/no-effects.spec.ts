import { Check, Field, HasMany, HasOne, Morph, MorphSchemaError, PickType, Schema } from 'class-morph';
import { transformSync } from 'esbuild';
import { freeze, produce } from 'immer';
import { autorun, configure, isObservableProp, makeAutoObservable } from 'mobx';
import { EventEmitter } from 'node:events';
import { inspect } from 'node:util';
import { reactive, watch } from 'vue';
import { Dice } from '../support/generate';
import { brief, mistakeOf } from '../support/issues';
import { isSameState, makeWorld, patchFor, stateOf, STYLES } from '../support/neighbours';

configure({ enforceActions: 'never' });

/** Everything that may be done with an update short of assigning it. Returns whether it is valid. */
function look(team: any, patch: object) {
  const changeset: any = Morph.changeset(team, patch)
    .validateRequired('limit')
    .validate('members', (members: any) => members.length < 9)
    .validateNested('members', (member: any) => member.validate('club', () => true));
  for (const field of ['limit', 'club', 'members', 'cost']) changeset.get(field);
  void [changeset.changes, changeset.diff(), inspect(changeset), Morph.validate(team), Morph.dump(team)];
  void changeset.put('members', changeset.get('members')).drop('club').issues;
  if (!changeset.valid) expect(Morph.tryUpdate(team, patch).ok).toBe(false);
  return changeset.valid as boolean;
}

function tryMerging(team: object, patch: object) {
  try {
    return Morph.tryMerge(team, patch).value;
  } catch (error) {
    if (!(error instanceof MorphSchemaError)) throw error;
    return 'refused';
  }
}

const PAIRS = STYLES.flatMap((team) => STYLES.map((member) => [team, member] as const));

describe('for classes whose setters and constructors register with their neighbours', () => {
  it.each(PAIRS)(
    'looking changes nothing, and an update keeps a %s team of %s members valid',
    (teamStyle, memberStyle) => {
      const dice = new Dice(
        7 + PAIRS.findIndex(([team, member]) => team === teamStyle && member === memberStyle),
      );
      const tally = { refused: 0, applied: 0, merged: 0 };
      for (let round = 0; round < 30; round++) {
        const { team, clubs, calls } = makeWorld(dice, teamStyle, memberStyle);
        const patch = patchFor(dice);
        const before = stateOf(team, ...clubs);
        let reactions = 0;
        const stop = autorun(() => (stateOf(team, ...clubs), reactions++));
        calls.length = 0;

        const isValid = look(team, patch);
        const merged = tryMerging(team, patch);
        stop();
        expect(isSameState(before, stateOf(team, ...clubs))).toBe(true);
        expect([calls.filter(({ self }) => before.has(self)), reactions]).toEqual([[], 1]);

        expect(Morph.tryUpdate(team, patch).ok).toBe(isValid);
        expect(Morph.validate(team)).toEqual([]);
        tally[isValid ? 'applied' : 'refused']++;
        if (typeof merged === 'object' && ++tally.merged)
          expect(Morph.dump(merged)).toEqual(Morph.dump(team));
      }
      expect(Math.min(tally.refused, tally.applied)).toBeGreaterThan(2);
      // A club gets into private or fixed state only through the setter that registers with it, so that merge is refused.
      if (![teamStyle, memberStyle].includes('fixed') && teamStyle !== 'private')
        expect(tally.merged).toBeGreaterThan(2);
    },
  );

  it.each(['data', 'backed', 'hooked', 'fixed', 'mobx'] as const)(
    'judging a change to %s objects runs no setter and no constructor',
    (style) => {
      const { team, calls } = makeWorld(new Dice(1), style, style);
      calls.length = 0;
      const members = [{ id: 1, age: 2, club: 2 }, { id: 2 }, { id: 3 }];
      expect(look(team, { members: [{ id: 1, age: 'x', vat: 'DE1' }] })).toBe(false);
      expect([
        look(team, { budget: 50, club: 3, members }),
        look(team, { budget: -1, club: 3, members }),
        calls,
      ]).toEqual([true, false, []]);
    },
  );

  it('looking triggers no watcher of Vue, and an update that changes something does', () => {
    const dice = new Dice(3);
    let valid = 0;
    for (let round = 0; round < 100; round++) {
      const [team, patch, seen] = [
        reactive(makeWorld(dice, 'data', 'backed').team),
        patchFor(dice),
        jest.fn(),
      ];
      const stop = watch(team, seen, { deep: true, flush: 'sync' });
      const isValid = look(team, patch);
      tryMerging(team, patch);
      expect(seen).not.toHaveBeenCalled();
      const changes = isValid && Morph.changeset(team, patch).diff().length > 0;
      expect([Morph.tryUpdate(team, patch).ok, seen.mock.calls.length > 0, Morph.validate(team)]).toEqual([
        isValid,
        changes,
        [],
      ]);
      stop();
      valid += Number(isValid);
    }
    expect(valid).toBeGreaterThan(20);
  });

  it('frozen Immer state can be looked at and merged, and is updated inside produce', () => {
    const dice = new Dice(4);
    let valid = 0;
    for (let round = 0; round < 100; round++) {
      const { Team, team, clubs } = makeWorld(dice, 'data', 'data');
      const patch = patchFor(dice);
      const plain = freeze(Morph.toPlain(team, { except: ['cost'] }), true);
      for (const object of stateOf(team, ...clubs).keys()) Object.freeze(object);
      if (!look(team, patch)) continue;
      const expected = Morph.dump(Morph.merge(team, patch), { except: ['cost'] });
      // A plain member does not know its team, which the check of its class needs.
      const schema = PickType<any, string>(Team, ['limit', 'budget', 'club']);
      const next = produce(
        plain,
        (draft) => void Morph.update(draft, patch, { schema, only: ['limit', 'club'] }),
      );
      expect([next.limit, Morph.merge(plain, patch, { schema, only: ['limit'] }).limit]).toEqual([
        expected.limit,
        expected.limit,
      ]);
      valid++;
    }
    expect(valid).toBeGreaterThan(20);
  });
});

describe('a check', () => {
  it('sees what a setter derives, though the listeners of the setter hear nothing', () => {
    const heard = jest.fn();
    class Post {
      events = new EventEmitter().on('title', heard);
      slug = '';
      private _title = '';
      @Field('string') get title() {
        return this._title;
      }
      set title(title) {
        this._title = title;
        this.slug = title.toLowerCase();
        this.events.emit('title');
      }
      @Check() allowed() {
        return this.slug !== 'admin';
      }
    }
    const post = new Post();
    expect([Morph.tryUpdate(post, { title: 'Admin' }).ok, post.slug, heard.mock.calls]).toEqual([
      false,
      '',
      [],
    ]);
    expect([Morph.update(post, { title: 'News' }).slug, heard.mock.calls]).toEqual(['news', [[]]]);
  });

  it('sees the change through arrow functions, bound methods and the computed values of MobX', () => {
    class Arrow {
      @Field('integer') count = 1;
      isSmall = () => this.count < 5;
      @Check() small() {
        return this.isSmall();
      }
    }
    class Store {
      @Field('integer') count = 1;
      constructor() {
        makeAutoObservable(this, {}, { autoBind: true });
      }
      get double() {
        return this.count * 2;
      }
      isSmall() {
        return this.double < 10;
      }
      @Check() small() {
        return this.isSmall();
      }
    }
    for (const instance of [new Arrow(), new Store()])
      expect([5, 4].map((count) => Morph.tryUpdate(instance, { count }).ok)).toEqual([false, true]);
    const copy = Morph.merge(new Store(), { count: 2 });
    expect([copy.double, isObservableProp(copy, 'count')]).toEqual([4, true]);
  });

  it('sees private state that only a getter shows', () => {
    class Account {
      #limit = 10;
      @Field('integer') balance = 0;
      get limit() {
        return this.#limit;
      }
      raise(limit: number) {
        this.#limit = limit;
      }
      @Check() covered() {
        return this.balance <= this.limit;
      }
    }
    const account = new Account();
    account.raise(3);
    expect([5, 3].map((balance) => Morph.tryUpdate(account, { balance }).ok)).toEqual([false, true]);
  });

  it.each([false, true])('sees private fields that were compiled away (minified: %s)', async (minify) => {
    const source = 'class A { #most = 5; count = 1; fits() { return this.count <= this.#most; } }; return A';
    for (const verb of [Morph.tryUpdate, Morph.tryUpdateAsync]) {
      const { code } = transformSync(`module.exports = (() => { ${source} })()`, {
        target: 'es2019',
        minify,
      });
      const module = { exports: undefined as any };
      new Function('module', code)(module);
      const { prototype } = module.exports;
      Field('integer')(prototype, 'count');
      Check()(prototype, 'fits', { value: prototype.fits });
      const instance = new module.exports();
      expect([(await verb(instance, { count: 6 })).ok, (await verb(instance, { count: 5 })).ok]).toEqual([
        false,
        true,
      ]);
    }
  });
});

describe('a class that is made by construct and enters itself in its children', () => {
  class Part {
    @Field('integer') id?: number;
    owner?: object;
  }
  @Schema({ construct: ({ name, parts }) => new Kit(name, parts) })
  class Kit {
    @Field('string') readonly name: string;
    @HasMany(() => Part) readonly parts: Part[];
    constructor(name: string, parts: Part[]) {
      [this.name, this.parts] = [name, parts];
      for (const part of parts) part.owner = this;
    }
    @Check() named() {
      return this.name !== 'bad' && this.parts.length === 1;
    }
  }
  class Shelf {
    @HasOne(() => Kit) kit!: Kit;
  }

  it('reaches them only when an update assigns', () => {
    const shelf = Morph.cast(Shelf, { kit: { name: 'a', parts: [{ id: 1 }] } });
    const { kit } = shelf;
    expect(brief(Morph.tryUpdate(shelf, { kit: { name: 'bad' } }))).toEqual(['kit: invalid']);
    expect(mistakeOf(() => Morph.merge(shelf, { kit: { name: 'b' } }))).toContain('no faithful copy');
    expect(kit.parts[0].owner).toBe(kit);
    expect(Morph.update(shelf, { kit: { name: 'b' } }).kit.parts[0].owner).toBe(shelf.kit);
  });
});

describe('merge with a setter that gives children their parent', () => {
  class Part {
    @Field('integer') id?: number;
    @Field('integer') size?: number;
    owner?: object;
  }
  class Kit {
    #parts: Part[] = [];
    @Field('string') name?: string;
    @HasMany(() => Part) get parts() {
      return this.#parts;
    }
    set parts(parts) {
      this.#parts = parts;
      for (const part of parts) part.owner = this;
    }
  }

  it('shares the unchanged ones, which keep their parent, and gives the others the copy', () => {
    const kit = Morph.cast(Kit, { parts: [{ id: 1 }, { id: 2 }] });
    const copy = Morph.merge(kit, { parts: [{ id: 1 }, { id: 2, size: 5 }, {}] });
    expect(copy.parts.map((part, index) => [part === kit.parts[index], part.owner === copy])).toEqual([
      [true, false],
      [false, true],
      [false, true],
    ]);
    expect(kit.parts.map(({ owner }) => owner === kit)).toEqual([true, true]);
    expect(Morph.merge(kit, { name: 'x' }).parts[1]).toBe(kit.parts[1]);
  });
});
