// Generates classes whose setters and constructors record every call and register with their neighbours.
import { Check, defineSchema, Field, HasMany, HasOne } from 'class-morph';
import { IsNotEmpty, ValidateIf } from 'class-validator';
import { makeObservable, observable } from 'mobx';
import type { Dice } from './generate';

export interface Call {
  readonly kind: 'constructor' | 'setter';
  readonly self: object;
}

/** How a class keeps its fields. */
export const STYLES = ['data', 'backed', 'computing', 'private', 'hooked', 'fixed', 'mobx'] as const;
export type Style = (typeof STYLES)[number];

type Listeners = Record<string, (self: any, value: any) => void>;

/** The values are kept in `#private` state, which no copy of the properties can carry. */
class Private {
  #values: Record<string, unknown> = {};
  static read(self: Private, key: string) {
    return self.#values[key];
  }
  static write(self: Private, key: string, value: unknown) {
    self.#values[key] = value;
  }
}

class Open {}

function classWith(style: Style, listeners: Listeners, calls: Call[]): any {
  const keys = Object.keys(listeners);
  class Entity extends (style === 'private' ? Private : Open) {
    /** The objects that have registered with this one. */
    declare watchers: object[];
    constructor() {
      super();
      calls.push({ kind: 'constructor', self: this });
      this.watchers = [];
      if (style === 'hooked' || style === 'fixed') for (const key of keys) hook(this, key);
      if (style !== 'mobx') return;
      for (const key of keys) this[key] = undefined;
      makeObservable(
        this,
        Object.fromEntries([...keys, 'watchers'].map((key) => [key, observable])) as never,
      );
    }
  }
  const tell = (self: object, key: string, value: unknown) => {
    calls.push({ kind: 'setter', self });
    listeners[key](self, value);
  };
  // As ORMs do it: a closure on the instance, which goes on serving that instance wherever it is copied to.
  function hook(self: object, key: string) {
    let held: unknown;
    const set = (value: unknown) => tell(self, key, (held = value));
    Object.defineProperty(self, key, {
      get: () => held,
      set,
      enumerable: true,
      configurable: style === 'hooked',
    });
  }
  for (const key of keys) {
    const accessors: Partial<Record<Style, PropertyDescriptor & ThisType<any>>> = {
      // Its text names the one property that it stores the value in.
      backed: new Function(
        'tell',
        `return { get() { return this._${key}; }, set(value) { this._${key} = value; tell(this, '${key}', value); } }`,
      )(tell),
      computing: {
        get() {
          return this.state?.[key];
        },
        set(value) {
          (this.state ??= {})[key] = value;
          tell(this, key, value);
        },
      },
      private: {
        get() {
          return Private.read(this, key);
        },
        set(value) {
          Private.write(this, key, value);
          tell(this, key, value);
        },
      },
    };
    if (accessors[style])
      Object.defineProperty(Entity.prototype, key, { ...accessors[style], configurable: true });
  }
  return Entity;
}

function check(target: any, name: string, method: (this: any) => boolean) {
  Object.defineProperty(target.prototype, name, { value: method, writable: true, configurable: true });
  Check()(target.prototype, name, { value: method });
}

export interface World {
  readonly Team: any;
  readonly Member: any;
  readonly team: any;
  readonly clubs: any[];
  readonly calls: Call[];
}

/** A valid team whose members know it, and the clubs that they can be linked to. */
export function makeWorld(dice: Dice, teamStyle: Style, memberStyle: Style): World {
  const calls: Call[] = [];
  const quiet = () => undefined;
  const register = (self: object, neighbour: any) =>
    neighbour && !neighbour.watchers.includes(self) && neighbour.watchers.push(self);
  const adopt = (self: object, members: any[] = []) => members.forEach((member) => (member.team = self));
  const Club = classWith('data', {}, calls);
  const Member = classWith(
    memberStyle,
    { id: quiet, age: quiet, firm: quiet, vat: quiet, club: register },
    calls,
  );
  const Team = classWith(teamStyle, { limit: quiet, budget: quiet, club: register, members: adopt }, calls);

  const clubs = [1, 2, 3].map((id) => Object.assign(new Club(), { id }));
  const club = () =>
    HasOne(() => Club, { nullable: true, link: (ids) => clubs.filter(({ id }) => ids.includes(id)) });
  defineSchema(Club, { id: Field('integer') });
  defineSchema(Member, {
    id: Field('integer'),
    age: Field('integer', { min: 0 }),
    firm: Field('boolean'),
    vat: Field('string', { constraints: [ValidateIf((member) => member.firm), IsNotEmpty()] }),
    club: club(),
  });
  const onMissing = dice.pick(['remove', 'keep'] as const);
  Object.defineProperty(Team.prototype, 'cost', {
    get() {
      return this.members.reduce((sum: number, { age = 0 }) => sum + age, 0);
    },
  });
  defineSchema(Team, {
    limit: Field('integer'),
    budget: Field('integer'),
    club: club(),
    members: HasMany(() => Member, { onMissing, removeWhen: 'gone', maxItems: 5 }),
    cost: Field('integer', { max: 60 }),
  });
  // A new member has no team until the update assigns it, so its check is for those that have an id.
  check(Member, 'youngEnough', function () {
    return this.id === undefined || this.age <= this.team.limit;
  });
  check(Team, 'affordable', function () {
    return this.cost <= this.budget;
  });

  const members = [1, 2, 3].map((id) =>
    Object.assign(new Member(), { id, age: dice.below(10), club: dice.pick(clubs) }),
  );
  const team = Object.assign(new Team(), { limit: 12, budget: 45, club: clubs[0], members });
  adopt(team, members);
  return { Team, Member, team, clubs, calls };
}

export function patchFor(dice: Dice): Record<string, unknown> {
  const some = (values: Record<string, () => unknown>) =>
    Object.fromEntries(
      Object.entries(values).flatMap(([key, make]) => (dice.chance(40) ? [[key, make()]] : [])),
    );
  const club = () => dice.pick([1, 2, { id: 3 }, 1, 2, null, 9]);
  const member = () =>
    some({
      age: () => dice.below(16) - 1,
      firm: () => dice.chance(30),
      vat: () => 'DE1',
      club,
      gone: () => dice.chance(30),
    });
  const members = () => [
    ...[1, 2, 3]
      .filter(() => dice.chance(70))
      .map((id) => ({ id, ...member() }))
      .sort(() => dice.below(3) - 1),
    ...dice.several(2, member),
  ];
  return {
    ...some({ limit: () => 5 + dice.below(15), budget: () => 10 + dice.below(60), club }),
    ...(dice.chance(70) && { members: members() }),
  };
}

/** Every property of every object that these lead to, by identity. */
export function stateOf(...roots: object[]): Map<object, unknown[]> {
  const state = new Map<object, unknown[]>(roots.map((root) => [root, []]));
  for (const [object, values] of state) {
    const keys = new Set([
      ...Object.keys(object),
      'id',
      'age',
      'firm',
      'vat',
      'club',
      'limit',
      'budget',
      'members',
    ]);
    for (const key of keys) {
      const value = object[key];
      values.push(key, value);
      if (typeof value === 'object' && value !== null && !state.has(value)) state.set(value, []);
    }
  }
  return state;
}

export function isSameState(left: Map<object, unknown[]>, right: Map<object, unknown[]>) {
  const isSame = ([object, values]: [object, unknown[]]) =>
    right.get(object)?.length === values.length &&
    values.every((value, index) => right.get(object)?.[index] === value);
  return left.size === right.size && [...left].every(isSame);
}
