import {
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { ApolloDriver, type ApolloDriverConfig } from '@nestjs/apollo';
import { GraphQLModule } from '@nestjs/graphql';
import type { Application } from './application';
import { serveHttp } from './http';

export async function serveGraphql(application: Application, config: Partial<ApolloDriverConfig> = {}) {
  const graphql = GraphQLModule.forRoot<ApolloDriverConfig>({
    driver: ApolloDriver,
    autoSchemaFile: true,
    playground: false,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    plugins: [
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ] as ApolloDriverConfig['plugins'],
    ...config,
  });
  const http = await serveHttp({ ...application, imports: [graphql, ...(application.imports ?? [])] });
  const post = (query: string) => http.ask('/graphql', { query });

  async function ask(query: string): Promise<{ data?: any; errors?: any[] }> {
    return JSON.parse((await post(query)).text);
  }

  /** The sorted fields of an input type, each with `!` if it is required. */
  async function inputFields(type: string): Promise<string[]> {
    const { data } = await ask(`{ __type(name: "${type}") { inputFields { name type { kind } } } }`);
    return data.__type.inputFields
      .map((field: any) => field.name + (field.type.kind === 'NON_NULL' ? '!' : ''))
      .sort();
  }

  return { post, ask, inputFields, close: http.close };
}
