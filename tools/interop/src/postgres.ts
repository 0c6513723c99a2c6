import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort, locate, run, scratchFolder } from './programs.js';

const INSTALLED = '/usr/lib/postgresql';
const PASSWORD = 'elephant-s3cret';

export interface PostgresOptions {
  /** Server settings, as `name=value`. */
  settings?: readonly string[];
  /** Files for its data folder, such as `pg_hba.conf` or `server.key`. */
  files?: Record<string, string>;
}

export interface Postgres {
  url: string;
  /** The folder that holds its socket. */
  sockets: string;
  /** Ends it with no checkpoint and no goodbye, as a crash does, and starts it again once `whileDown` is over. */
  crash(whileDown?: () => Promise<void>): Promise<void>;
  stop(): Promise<void>;
}

/** Debian keeps the server's programs off the PATH. */
function program(name: string): string {
  const [newest] = (existsSync(INSTALLED) ? readdirSync(INSTALLED) : []).sort((a, b) => Number(b) - Number(a));
  return locate(newest ? join(INSTALLED, newest, 'bin', name) : name);
}

/** PostgreSQL refuses to run as root. */
async function owner(): Promise<{ uid: number; gid: number } | undefined> {
  if (process.getuid?.() !== 0) return undefined;
  const id = async (flag: string): Promise<number> => Number((await run('id', [flag, 'nobody'])).stdout);
  return { uid: await id('-u'), gid: await id('-g') };
}

/** Starts a new, empty PostgreSQL on a free loopback port. */
export async function startPostgres({ settings: own = [], files = {} }: PostgresOptions = {}): Promise<Postgres> {
  const [folder, user, port] = [scratchFolder(), await owner(), String(await freePort())];
  if (user) chownSync(folder.path, user.uid, user.gid);
  writeFileSync(join(folder.path, 'password'), PASSWORD, { mode: 0o644 });

  function launch(name: string, args: string[]) {
    const child = spawn(program(name), ['-D', 'data', ...args], { cwd: folder.path, ...user });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        output = (output + text).slice(-4000);
      });
    }
    return { child, exited: once(child, 'close'), failure: () => new Error(`${name} failed:\n${output}`) };
  }

  async function start(): Promise<() => Promise<void>> {
    // With commits that do not wait for the log, a crash loses them, unless the client asks for better.
    // The machine stays up, so what has been written needs no fsync.
    const settings = [
      `unix_socket_directories=${folder.path}`,
      'synchronous_commit=off',
      'fsync=off',
      'max_connections=200',
      ...own,
    ];
    const server = launch('postgres', ['-h', '127.0.0.1', '-p', port, ...settings.flatMap((line) => ['-c', line])]);
    const quit = async (): Promise<void> => {
      server.child.kill('SIGQUIT');
      await server.exited;
    };
    const deadline = Date.now() + 60_000;
    while ((await run(program('pg_isready'), ['-h', '127.0.0.1', '-p', port])).code !== 0) {
      if (server.child.exitCode !== null || Date.now() > deadline) throw await quit().then(server.failure);
      await sleep(50);
    }
    return quit;
  }

  try {
    const flags = ['--username=dav', '--pwfile=password', '--auth=scram-sha-256', '--encoding=UTF8', '--no-locale'];
    const init = launch('initdb', [...flags, '--no-sync']);
    if ((await init.exited)[0] !== 0) throw init.failure();
    for (const [name, text] of Object.entries(files)) {
      writeFileSync(join(folder.path, 'data', name), text, { mode: 0o600 });
      if (user) chownSync(join(folder.path, 'data', name), user.uid, user.gid);
    }
    let quit = await start();
    return {
      url: `postgres://dav:${PASSWORD}@127.0.0.1:${port}/postgres`,
      sockets: folder.path,
      async crash(whileDown) {
        await quit();
        try {
          await whileDown?.();
        } finally {
          quit = await start();
        }
      },
      stop: () => quit().finally(folder.remove),
    };
  } catch (error) {
    folder.remove();
    throw error;
  }
}
