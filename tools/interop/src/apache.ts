import { chmodSync, existsSync, lchownSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, scratchFolder, startDaemon } from './programs.js';

const MODULES = '/usr/lib/apache2/modules';
/** Apache will not serve as root. This is `nobody` and `nogroup`. */
const UNPRIVILEGED = 65534;

export interface ApacheFolders {
  /** The document root. */
  root: string;
  /** A folder that is not served, for password files and lock databases. Relative paths in directives start here. */
  state: string;
}

export interface ApacheOptions {
  /** Such as `dav` and `dav_fs`, in the order in which they load. `mpm_event` and `authz_core` are always there. */
  modules?: string[];
  /** Lines of configuration. A function may also write files: all that is in the folders by then is given to Apache. */
  directives?: string | ((folders: ApacheFolders) => string | Promise<string>);
  env?: Record<string, string> | ((folders: ApacheFolders) => Record<string, string>);
}

export interface Apache extends ApacheFolders {
  /** Without a slash at the end. */
  url: string;
  /** The error log so far. */
  log(): string;
  /** Lets Apache change the files that the test has added to the folders since the start. */
  handOver(): void;
  /** Stops it, and removes the folders. */
  stop(): Promise<void>;
}

/** Starts Debian's Apache on loopback with a configuration of its own, as root or as an ordinary user. */
export async function startApache({ modules = [], directives = '', env = {} }: ApacheOptions = {}): Promise<Apache> {
  const scratch = scratchFolder();
  const folders = { root: join(scratch.path, 'root'), state: join(scratch.path, 'state') };
  const errorLog = join(folders.state, 'error.log');
  const isRoot = process.getuid?.() === 0;
  function handOver(): void {
    if (!isRoot) return;
    for (const name of readdirSync(scratch.path, { recursive: true, encoding: 'utf8' })) {
      lchownSync(join(scratch.path, name), UNPRIVILEGED, UNPRIVILEGED);
    }
  }
  const log = (): string => (existsSync(errorLog) ? readFileSync(errorLog, 'utf8') : '');

  try {
    chmodSync(scratch.path, 0o755);
    for (const folder of Object.values(folders)) mkdirSync(folder);
    const own = typeof directives === 'string' ? directives : await directives(folders);
    const port = await freePort();
    const lines = [
      `ServerRoot "${folders.state}"`,
      `DefaultRuntimeDir "${folders.state}"`,
      'ServerName 127.0.0.1',
      `Listen 127.0.0.1:${port}`,
      'PidFile apache.pid',
      `ErrorLog "${errorLog}"`,
      ...(isRoot ? [`User #${UNPRIVILEGED}`, `Group #${UNPRIVILEGED}`] : []),
      ...['mpm_event', 'authz_core', ...modules].map((name) => `LoadModule ${name}_module ${MODULES}/mod_${name}.so`),
      `DocumentRoot "${folders.root}"`,
      own,
    ];
    const configuration = join(folders.state, 'apache.conf');
    writeFileSync(configuration, `${lines.join('\n')}\n`);
    handOver();
    // On its way out Apache signals its whole process group. NO_DETACH gives it one of its own.
    const daemon = await startDaemon('apache2', ['-f', configuration, '-DNO_DETACH'], {
      port,
      env: typeof env === 'function' ? env(folders) : env,
    });
    const stop = (): Promise<void> => daemon.stop().finally(scratch.remove);
    return { ...folders, url: `http://127.0.0.1:${port}`, log, handOver, stop };
  } catch (cause) {
    const logged = log();
    scratch.remove();
    throw new Error(`Apache did not start\n${logged}`, { cause });
  }
}
