import { MikroORM, type Options } from '@mikro-orm/libsql';
import { briefSql, isWrite } from './sqlite';

/** An empty database in memory. Each statement that writes is added to `writes`. */
export function openMikroOrm(entities: Options['entities'], writes: string[] = [], options: Options = {}) {
  return MikroORM.init({
    entities,
    dbName: ':memory:',
    debug: ['query'],
    colors: false,
    logger(message) {
      const statement = message.replace('[query] ', '');
      if (isWrite(statement)) writes.push(briefSql(statement));
    },
    ...options,
  });
}
