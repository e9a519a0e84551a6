import { spawn, spawnSync } from 'node:child_process';
import { once as event } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { once, run } from './shell';
import { WORKSPACE } from './workspace';

const PATIENCE = 120_000;
const FLAGS = [
  ...['--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking'],
  ...[
    '--disable-component-update',
    '--disable-sync',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ],
  // Chromium does not start as root with its sandbox on.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

const chromium = once(() => {
  if (process.env.CHROMIUM) return process.env.CHROMIUM;
  if (spawnSync('chromium', ['--version']).status === 0) return 'chromium';
  if (process.getuid?.() !== 0) throw new Error('Install Chromium, or name a browser in CHROMIUM.');
  run(WORKSPACE, 'apt-get', 'update');
  run(
    WORKSPACE,
    'env',
    'DEBIAN_FRONTEND=noninteractive',
    'apt-get',
    'install',
    '--yes',
    '--no-install-recommends',
    'chromium',
  );
  return 'chromium';
});

/** Keeps the page open until the answer comes. */
export async function visit<Answer>(url: string, answer: Promise<Answer>): Promise<Answer> {
  const profile = mkdtempSync(join(WORKSPACE, 'profile-'));
  const browser = spawn(chromium(), [...FLAGS, `--user-data-dir=${profile}`, url], { stdio: 'ignore' });
  const closed = event(browser, 'close');
  const silence = Promise.race([closed, delay(PATIENCE, undefined, { ref: false })]).then(() => {
    throw new Error('The page gave no answer.');
  });
  try {
    return await Promise.race([answer, silence]);
  } finally {
    browser.kill();
    await closed;
  }
}
