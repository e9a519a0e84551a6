import {
  Args,
  ArgsType,
  Field,
  InputType,
  Int,
  ObjectType,
  PartialType,
  Query,
  ResolveField,
  Resolver,
} from '@nestjs/graphql';
import { HasMany, HasOne, Morph, MorphField, Schema } from 'class-morph';
import { MorphModule } from 'class-morph/nestjs';
import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { serveGraphql } from '../support/graphql';
import { brief } from '../support/issues';

@InputType()
@Schema({ naming: 'kebab-case' })
class Pet {
  @Field() @MorphField('string', { minLength: 2 }) petName!: string;
  @Field(() => Int, { nullable: true }) @MorphField('integer') age?: number | null;
  @Field({ nullable: true }) chip?: string;
}

@InputType()
class Person {
  @Field() @MorphField('string', { trim: true }) fullName!: string;
  @Field(() => Int, { nullable: true }) @MorphField('integer') age?: number | null;
  @Field(() => Date, { nullable: true }) @MorphField('datetime') bornAt?: Date;
  @Field(() => [Pet], { nullable: true }) @HasMany(() => Pet) ownPets?: Pet[];
}

@InputType()
class PersonChange extends PartialType(Person) {
  @Field(() => Int) id!: number;
}

@InputType()
class Adoption {
  @Field() @MorphField('string') owner!: string;
  @Field(() => Pet) pet!: Pet;
}

@ArgsType()
class Paging {
  @Field(() => Int) @MorphField('integer', { max: 50 }) pageSize!: number;
}

@InputType()
class Note {
  @Field() text!: string;
}

@InputType()
@Schema({ unknownKeys: 'error' })
class Badge {
  @Field({ name: 'nick' }) @MorphField('string', { minLength: 2 }) nickname!: string;
  @Field({ nullable: true }) colour?: string;
}

@ArgsType()
class Award {
  @Field(() => Badge, { name: 'badge' }) @HasOne(() => Badge) awarded!: Badge;
  @Field(() => [Badge], { nullable: true }) @HasMany(() => Badge, { removeWhen: 'lost' }) spares?: Badge[];
}

@ObjectType()
class Shelter {
  @Field() @MorphField('string', { minLength: 2 }) town: string = 'Oslo';
}

@Resolver(() => Shelter)
class SheltersResolver {
  @Query(() => Shelter)
  shelter() {
    return new Shelter();
  }

  @ResolveField(() => Shelter)
  moved(@Args('town') town: string) {
    return Morph.update(new Shelter(), { town });
  }
}

let received: any;

function keep(value: unknown) {
  received = value;
  return true;
}

@Resolver()
class PeopleResolver {
  @Query(() => Boolean)
  person(@Args('input') input: Person) {
    return keep(input);
  }

  @Query(() => Boolean)
  change(@Args('input') input: PersonChange) {
    return keep(input);
  }

  @Query(() => Boolean)
  adopt(@Args('input') input: Adoption) {
    return keep(input);
  }

  @Query(() => Boolean)
  people(@Args('inputs', { type: () => [Person] }) inputs: Person[]) {
    return keep(inputs);
  }

  @Query(() => Boolean)
  page(@Args() paging: Paging) {
    return keep(paging);
  }

  @Query(() => Boolean)
  award(@Args() award: Award) {
    return keep(award);
  }

  @Query(() => Boolean)
  numbers(@Args('ids', { type: () => [Int] }) ids: number[]) {
    return keep(ids);
  }

  @Query(() => Boolean)
  age(@Args('age', { type: () => Int, nullable: true }) age?: number) {
    return keep(age);
  }

  @Query(() => Boolean)
  note(@Args('note') note: Note) {
    return keep(note);
  }
}

describe('GraphQL arguments under a global naming', () => {
  let server: Awaited<ReturnType<typeof serveGraphql>>;

  before(async () => {
    const imports = [MorphModule.forRoot({ naming: 'snake_case' })];
    server = await serveGraphql({ imports, providers: [PeopleResolver, SheltersResolver] });
  });
  after(() => server.close());

  async function argumentOf(call: string) {
    assert.deepEqual(await server.ask(`{ done: ${call} }`), { data: { done: true } });
    return received;
  }

  async function issuesOf(call: string) {
    return brief((await server.ask(`{ ${call} }`)).errors?.[0].extensions.issues);
  }

  it('are read by property name', async () => {
    const person = await argumentOf(
      'person(input: { fullName: " Ada ", bornAt: "1970-01-01T00:00:00Z", ownPets: [{ petName: "Rex" }] })',
    );
    assert.ok(person instanceof Person && person.ownPets?.[0] instanceof Pet);
    assert.deepEqual(
      [person.fullName, person.bornAt, person.ownPets[0].petName],
      ['Ada', new Date(0), 'Rex'],
    );
  });

  it('are refused by property name', async () => {
    assert.deepEqual(await issuesOf('person(input: { fullName: "Ada", ownPets: [{ petName: "R" }] })'), [
      'input.ownPets.0.petName: too_small',
    ]);
  });

  it('keep the fields that only GraphQL declares', async () => {
    const change = await argumentOf('change(input: { id: 3, ownPets: [{ petName: "Rex", chip: "A1" }] })');
    assert.deepEqual([change.id, change.ownPets[0].chip], [3, 'A1']);
    const [person] = await argumentOf(
      'people(inputs: [{ fullName: "Ada", ownPets: [{ petName: "Rex", chip: "B2" }] }])',
    );
    assert.equal(person.ownPets[0].chip, 'B2');
  });

  it('do not let such a field past the rules of its type', async () => {
    const { errors } = await server.ask('{ adopt(input: { owner: "Ada", pet: { petName: "R" } }) }');
    assert.match(errors?.[0].message ?? '', /Adoption\.pet holds a Pet.*@HasOne/);
  });

  it('are read and checked under another name in the schema, and are no unknown keys', async () => {
    const { awarded } = await argumentOf('award(badge: { nick: "Ace", colour: "red" })');
    assert.deepEqual({ ...awarded }, { nickname: 'Ace', colour: 'red' });
    const { spares } = await argumentOf('award(badge: { nick: "Ace" }, spares: [{ nick: "Bo" }])');
    assert.equal(spares[0].nickname, 'Bo');
    assert.deepEqual(await issuesOf('award(badge: { nick: "A" })'), ['awarded.nickname: too_small']);
  });

  it('give the issues of an update that a field resolver makes of them', async () => {
    assert.deepEqual(await issuesOf('shelter { moved(town: "A") { town } }'), ['town: too_small']);
  });

  it('keep an explicit null', async () => {
    const person = await argumentOf(
      'person(input: { fullName: "Ada", age: null, ownPets: [{ petName: "Rex", age: null }] })',
    );
    assert.deepEqual([person.age, person.ownPets[0].age], [null, null]);
    assert.equal(await argumentOf('age(age: null)'), null);
  });

  it('leave out what is omitted', async () => {
    assert.equal((await argumentOf('person(input: { fullName: "Ada" })')).age, undefined);
    assert.equal(await argumentOf('age'), undefined);
  });

  it('make an instance of an @ArgsType', async () => {
    assert.deepEqual(await argumentOf('page(pageSize: 20)'), Object.assign(new Paging(), { pageSize: 20 }));
    assert.deepEqual(await issuesOf('page(pageSize: 51)'), ['pageSize: too_big']);
  });

  it('may be a list of numbers', async () => {
    assert.deepEqual(await argumentOf('numbers(ids: [1, 2])'), [1, 2]);
  });

  it('may be a list of a Morph class, which is checked', async () => {
    const [person] = await argumentOf('people(inputs: [{ fullName: " Ada " }])');
    assert.ok(person instanceof Person);
    assert.equal(person.fullName, 'Ada');
    assert.deepEqual(await issuesOf('people(inputs: [{ fullName: "Ada", ownPets: [{ petName: "R" }] }])'), [
      'inputs.0.ownPets.0.petName: too_small',
    ]);
  });

  it('may be of a class that only GraphQL checks', async () => {
    assert.equal((await argumentOf('note(note: { text: "hello" })')).text, 'hello');
  });
});
