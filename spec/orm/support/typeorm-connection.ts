import { DataSource, type DataSourceOptions, DefaultNamingStrategy } from 'typeorm';
import { briefSql, isWrite } from './sqlite';

/** Names a foreign key as the shop's tables do. */
class ShopNaming extends DefaultNamingStrategy {
  override joinColumnName(relation: string, column: string) {
    return `${relation}_${column}`;
  }
}

/** An empty database in memory. Each statement that writes is added to `writes`. */
export function openTypeorm(entities: DataSourceOptions['entities'], writes: string[] = []) {
  const ignore = () => undefined;
  return new DataSource({
    type: 'sqljs',
    entities,
    namingStrategy: new ShopNaming(),
    logger: {
      logQuery: (statement) => isWrite(statement) && writes.push(briefSql(statement)),
      logQueryError: ignore,
      logQuerySlow: ignore,
      logSchemaBuild: ignore,
      logMigration: ignore,
      log: ignore,
    },
  }).initialize();
}
