import {
  anyOf,
  Field,
  type InputOf,
  listOf,
  mapOf,
  nullable,
  oneOf,
  type OutputOf,
  PartialType,
  recordOf,
  Rest,
  tupleOf,
} from 'class-morph';
import { exact } from './exact';

class Card {
  @Field('string') number!: string;
}

class Right {
  @Field(anyOf('integer', () => Card)) payment!: number | Card;
  @Field(tupleOf('number', 'datetime')) stamp!: [number, Date];
  @Field(listOf(nullable('integer'))) readings!: (number | null)[];
  @Field(nullable('integer')) reading!: number | null;
  @Field(mapOf('string', { keys: 'integer' })) byId!: Map<number, string>;
  @Field(recordOf('string', { keys: oneOf(['en', 'de']) })) texts!: { en?: string; de?: string };
  @Rest('integer') scores!: Record<string, number>;
}

class Wrong {
  // @ts-expect-error -- neither member is a boolean
  @Field(anyOf('integer', () => Card)) payment!: boolean;
  // @ts-expect-error -- the second place is a Date
  @Field(tupleOf('number', 'datetime')) stamp!: [number, string];
  // @ts-expect-error -- the keys are numbers
  @Field(mapOf('string', { keys: 'integer' })) byId!: Map<string, string>;
  // @ts-expect-error -- the members are numbers
  @Rest('integer') scores!: Record<string, string>;
}

class Wallet {
  card!: Card;
}
const deep: InstanceType<ReturnType<typeof deepPatch>> = { card: {} };
// @ts-expect-error -- a child that is sent must be whole
const shallow: InstanceType<ReturnType<typeof shallowPatch>> = { card: {} };

function deepPatch() {
  return PartialType(Wallet);
}
function shallowPatch() {
  return PartialType(Wallet, { deep: false });
}

class Scores {
  @Field(mapOf('datetime', { keys: 'integer' })) byRound!: Map<number, Date>;
}

exact<Record<string, string>>()({} as OutputOf<Scores>['byRound']);
export const scores: InputOf<Scores> = { byRound: { 1: new Date() } };
// @ts-expect-error A map is read from an object, and not from pairs.
export const pairs: InputOf<Scores> = { byRound: [[1, new Date()]] };
