// Casts a GitHub push webhook into instances. Run it with `npm start`, or `npm start -- payload.json`.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { inspect } from 'node:util';
import { Enforce, Field, HasMany, HasOne, ListOf, Morph, MorphError, Schema } from 'class-morph';

@Enforce()
class Person {
  @Field('string', { minLength: 1 }) name!: string;
  @Field('string', { nullable: true, optional: true, redact: true }) email?: string | null;
}

@Enforce('id', 'message', 'timestamp', 'author')
class Commit {
  @Field('string', { pattern: /^[\da-f]{40}$/ }) id!: string;
  @Field('string') message!: string;
  @Field('datetime') timestamp!: Date;
  @HasOne(() => Person) author!: Person;
  @ListOf('string') added!: string[];
  @ListOf('string') modified!: string[];
}

@Schema({ naming: 'snake_case' })
@Enforce()
class Repository {
  @Field('integer', { min: 1 }) id!: number;
  @Field('string') fullName!: string;
  @Field('boolean', { from: 'private' }) isPrivate!: boolean;
  @Field('datetime', { format: ['unix', 'iso'] }) createdAt!: Date;
  @Field('datetime') updatedAt!: Date;
}

@Schema({ naming: 'snake_case' })
@Enforce()
export class Push {
  @Field('string', { pattern: /^refs\// }) ref!: string;
  @Field('string', { nullable: true }) baseRef!: string | null;
  @HasOne(() => Repository) repository!: Repository;
  @HasOne(() => Person) pusher!: Person;
  @HasMany(() => Commit) commits!: Commit[];

  get branch(): string {
    return this.ref.replace('refs/heads/', '');
  }
}

const author = { name: 'example-bot', email: 'bot@example.com' };
const commit = {
  id: 'c0ffee'.padEnd(40, '0'),
  message: 'Add a README',
  timestamp: '2024-03-01T09:30:00+01:00',
  author,
  added: ['README.md'],
};
const repository = {
  id: '42',
  full_name: 'example/shop',
  private: false,
  created_at: 1700000000,
  updated_at: '2024-03-01T08:30:00Z',
};
const payload = { ref: 'refs/heads/main', base_ref: null, repository, pusher: author, commits: [commit] };

function main(file: string | undefined): void {
  // npm runs scripts from the package's folder, and keeps the caller's in INIT_CWD.
  const push = file
    ? Morph.fromJson(Push, readFileSync(resolve(process.env.INIT_CWD ?? '.', file)))
    : Morph.cast(Push, payload);
  console.log(inspect(push, { depth: null }));
  console.log(`\n${push.commits.length} commit(s) to ${push.branch} of ${push.repository.fullName}\n`);

  const broken = Morph.tryCast(Push, {
    ...payload,
    repository: { ...repository, id: '0x2a', full_name: undefined },
    commits: [commit, { ...commit, timestamp: '2023-02-30T10:00:00Z', added: ['a.txt', 7] }],
  });
  if (!broken.ok) console.log(`A broken payload has ${new MorphError(broken.issues).message}`);
}

if (require.main === module) {
  try {
    main(process.argv[2]);
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
  }
}
