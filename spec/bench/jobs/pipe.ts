import { load } from '../catalogue';
import type { Job, Work } from '../job';
import { parsed } from '../order/data';
import type { MorphLibrary } from '../shapes';

type Declare = (type: 'string' | 'integer' | 'boolean', options?: { optional: true }) => PropertyDecorator;

interface Pipe {
  transform(
    value: unknown,
    metadata: { type: 'body'; metatype: new () => object; data: undefined },
  ): Promise<unknown>;
}

/** class-validator's decorators are the same for both pipes. */
function declareUser(field: Declare, checksEmail: boolean): new () => object {
  const is = load('class-validator') as typeof import('class-validator');
  const address = checksEmail ? is.IsEmail() : is.IsString();

  class CreateUser {
    @field('string') @is.IsString() @is.Length(1, 80) name!: string;
    @field('string') @address email!: string;
    @field('integer') @is.IsInt() @is.Min(0) age!: number;
    @field('boolean') @is.IsBoolean() active!: boolean;
    @field('string', { optional: true }) @is.IsOptional() @is.IsString() note?: string;
  }

  return CreateUser;
}

/** Nest makes the metadata anew for each call. */
function through(pipe: Pipe, metatype: new () => object): Work {
  return (body) => pipe.transform(body, { type: 'body', metatype, data: undefined });
}

function piping(name: string, title: string, checksEmail: boolean, atMost?: number): Job {
  return {
    name,
    title,
    inputs: () =>
      parsed(500, (index) => ({
        name: `User ${index}`,
        email: `user${index}@example.com`,
        age: 18 + (index % 60),
        active: index % 3 === 0,
        note: index % 2 === 0 ? `Met at stand ${index}` : undefined,
      })),
    contenders: {
      MorphPipe() {
        const { Enforce, Field } = load('class-morph') as MorphLibrary;
        const { MorphPipe } = load('class-morph/nestjs') as typeof import('class-morph/nestjs');
        const user = declareUser(Field as Declare, checksEmail);
        Enforce()(user);
        return through(new MorphPipe(), user);
      },
      async ValidationPipe() {
        const { ValidationPipe } = await import('@nestjs/common');
        const user = declareUser(() => () => {}, checksEmail);
        return through(new ValidationPipe({ whitelist: true, transform: true }), user);
      },
    },
    targets: [{ contender: 'MorphPipe', peer: 'ValidationPipe', atMost }],
  };
}

export const jobs: Job[] = [
  piping('pipe', "A Nest pipe on five fields with class-validator's plain decorators", false, 1 / 50),
  piping('pipe-email', 'The same, with @IsEmail on one of the five', true),
];
