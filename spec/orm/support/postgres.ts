import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** PGlite behind a socket in a folder of its own, since Sequelize speaks only through node-postgres. */
export async function openPostgres() {
  const host = mkdtempSync(join(tmpdir(), 'class-morph-'));
  const port = 5432;
  const pglite = await PGlite.create();
  const server = new PGLiteSocketServer({
    db: pglite,
    path: join(host, `.s.PGSQL.${port}`),
    maxConnections: 4,
  });
  await server.start();

  return {
    pglite,
    address: { host, port, user: 'postgres', password: 'postgres', database: 'postgres', ssl: false },
    async close() {
      await server.stop();
      await pglite.close();
      rmSync(host, { recursive: true });
    },
  };
}
