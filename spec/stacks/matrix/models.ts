// The same account as Morph classes, and as the classes of an application that has not moved over.
import type { Type } from '@nestjs/common';
import { Field as GraphqlField, ObjectType } from '@nestjs/graphql';
import { Field, HasMany, HasOne } from 'class-morph';
import { Exclude } from 'class-transformer';

export const VISIBLE = ['VISIBLE-root', 'VISIBLE-one', 'VISIBLE-many'];
export const HIDDEN = /HIDDEN-[\w-]+/g;

const Text = () => GraphqlField(() => String, { nullable: true });

@ObjectType()
export class Key {
  @Text() @Field('string') fullName!: string;
  @Text() @Field('string', { writeOnly: true }) password!: string;
  @Text() @Field('string', { groups: ['admin'] }) note!: string;
  token!: string;
}

@ObjectType()
export class Account {
  @Text() @Field('string') fullName!: string;
  @Text() @Field('string', { writeOnly: true }) password!: string;
  @Text() @Field('string', { groups: ['admin'] }) note!: string;
  token!: string;
  @Field('datetime') joinedAt!: Date;
  @GraphqlField(() => Key, { nullable: true }) @HasOne(() => Key) mainKey!: Key;
  @GraphqlField(() => [Key], { nullable: true }) @HasMany(() => Key) keys!: Key[];
}

@ObjectType()
class AccountPage {
  @GraphqlField(() => [Account], { nullable: true }) @HasMany(() => Account) items!: Account[];
}

@ObjectType()
class OldKey {
  @Text() fullName!: string;
  @Text() @Exclude() password!: string;
  @Text() @Exclude() note!: string;
}

@ObjectType()
class OldAccount {
  @Text() fullName!: string;
  @Text() @Exclude() password!: string;
  @Text() @Exclude() note!: string;
  @GraphqlField(() => OldKey, { nullable: true }) mainKey!: OldKey;
  @GraphqlField(() => [OldKey], { nullable: true }) keys!: OldKey[];
}

@ObjectType()
class OldAccountPage {
  @GraphqlField(() => [OldAccount], { nullable: true }) items!: OldAccount[];
}

function marked(target: object, place: string) {
  return Object.assign(target, {
    fullName: `VISIBLE-${place}`,
    password: `HIDDEN-writeOnly-${place}`,
    note: `HIDDEN-group-${place}`,
    token: `HIDDEN-undeclared-${place}`,
  });
}

function accountOf(root: Type<object>, child: Type<object>): object {
  return Object.assign(marked(new root(), 'root'), {
    joinedAt: new Date(0),
    mainKey: marked(new child(), 'one'),
    keys: [marked(new child(), 'many')],
  });
}

export interface Model {
  isMorph: boolean;
  Account: Type<object>;
  Page: Type<object>;
  account(): object;
}

export const MORPH_MODEL: Model = {
  isMorph: true,
  Account,
  Page: AccountPage,
  account: () => accountOf(Account, Key),
};

export const OLD_MODEL: Model = {
  isMorph: false,
  Account: OldAccount,
  Page: OldAccountPage,
  account: () => accountOf(OldAccount, OldKey),
};

/** An account of no class, as a database driver gives it. */
export const row = () => accountOf(Object, Object);
