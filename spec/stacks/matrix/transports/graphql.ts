import { ConflictException } from '@nestjs/common';
import { Query, Resolver } from '@nestjs/graphql';
import { serveGraphql } from '../../support/graphql';
import { thrownWays } from '../exceptions';
import { routeOf, typeOf } from '../handlers';
import { row } from '../models';
import { PLAIN_WAYS, type Way } from '../ways';
import type { Transport } from './transport';

const FIELDS = 'fullName password note';
const ACCOUNT = `${FIELDS} mainKey { ${FIELDS} } keys { ${FIELDS} }`;

const selectionOf = ({ shape }: Way) => (shape === 'page' ? `items { ${ACCOUNT} }` : ACCOUNT);

/** Apollo puts the body of an exception in `extensions` if it has a `statusCode`. */
const conflict = (existing: object) => new ConflictException({ statusCode: 409, existing });

export const graphql: Transport = {
  name: 'Apollo',
  ways: [
    ...PLAIN_WAYS,
    // A field is hidden by its GraphQL type, so these need no class.
    { name: 'row', send: row },
    { name: 'copy', send: ({ account }) => ({ ...account() }) },
    { name: 'row under @Serialize', serialize: 'inside', send: row },
    ...thrownWays(conflict),
  ],
  owner: () => Resolver() as ClassDecorator,
  handler: (name, way, model) => Query(() => typeOf(way, model), { name, nullable: true }),
  async serve(application, resolvers) {
    const providers = [...(application.providers ?? []), ...resolvers];
    const { post, close } = await serveGraphql({ ...application, providers });
    return {
      close,
      async ask(chain, way) {
        const answer = await post(`{ ${routeOf(chain, way)} { ${selectionOf(way)} } }`);
        delete answer.headers.date;
        return answer;
      },
    };
  },
};
