import { PrismaLibSql } from '@prisma/adapter-libsql';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PrismaClient } from '../generated/prisma/client';
import { briefSql, isWrite } from './sqlite';

/** An empty database. Each statement that writes is added to `writes`. */
export function openPrisma(writes: string[] = []) {
  // libsql opens another connection after a transaction, which would lose a database in memory.
  const folder = mkdtempSync(join(tmpdir(), 'class-morph-'));
  const prisma = new PrismaClient({
    adapter: new PrismaLibSql({ url: `file:${join(folder, 'shop.db')}` }),
    log: [{ level: 'query', emit: 'event' }],
  });
  prisma.$on('query', ({ query }) => isWrite(query) && writes.push(briefSql(query)));

  return {
    prisma,
    sql: (statement: string) => prisma.$queryRawUnsafe<any[]>(statement),
    async close() {
      await prisma.$disconnect();
      rmSync(folder, { recursive: true });
    },
  };
}
