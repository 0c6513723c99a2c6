import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Daemon, startDaemon } from './programs.js';

const AUTOLOAD = '/usr/share/php/Sabre/autoload.php';

/** Starts Debian's sabre/dav on PHP's own web server, with locks and partial update. It serves `folder`/root. */
export function startSabreDav(folder: string, port: number): Promise<Daemon> {
  if (!existsSync(AUTOLOAD)) throw new Error('php-sabre-dav is not installed. See .ci/debian-packages.');
  mkdirSync(join(folder, 'root'), { recursive: true });
  writeFileSync(
    join(folder, 'server.php'),
    `<?php
    require '${AUTOLOAD}';
    $server = new Sabre\\DAV\\Server(new Sabre\\DAV\\FSExt\\Directory(__DIR__ . '/root'));
    $server->setBaseUri('/');
    $server->addPlugin(new Sabre\\DAV\\Locks\\Plugin(new Sabre\\DAV\\Locks\\Backend\\File(__DIR__ . '/locks')));
    $server->addPlugin(new Sabre\\DAV\\PartialUpdate\\Plugin());
    $server->exec();`,
  );
  return startDaemon('php', ['-d', 'display_errors=0', '-S', `127.0.0.1:${port}`, 'server.php'], { port, cwd: folder });
}
