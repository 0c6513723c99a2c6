import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Daemon, freePort, startDaemon } from './programs.js';

/** Starts tinyproxy behind a password. It logs each request line to its output. */
export async function startTinyproxy(
  folder: string,
  user: string,
  password: string,
): Promise<Daemon & { host: string }> {
  const port = await freePort();
  const config = join(folder, 'tinyproxy.conf');
  const lines = [
    `Port ${port}`,
    'Listen 127.0.0.1',
    'Allow 127.0.0.1',
    'Timeout 60',
    'LogLevel Connect',
    `BasicAuth ${user} ${password}`,
  ];
  writeFileSync(config, `${lines.join('\n')}\n`);
  return { ...(await startDaemon('tinyproxy', ['-d', '-c', config], { port })), host: `127.0.0.1:${port}` };
}
