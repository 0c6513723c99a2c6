import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { startApache } from '../../../interop/src/apache.js';
import { inScratch, nginxPeer, type Peer } from '../../../interop/src/dav-client/peers.js';
import { run, startDaemon } from '../../../interop/src/programs.js';
import { SABREWING } from '../../../interop/src/sabrewing.js';

export interface Contestant extends Peer {
  /** What every request must carry. */
  headers?: Record<string, string>;
  /** A figure from /proc/PID/status, such as VmHWM, in MiB. Only Sabrewing has it. */
  memory?(field: string): number;
}

/** Puts files in the folder before the server starts. */
export type Fill = (root: string) => void;

/** `serve` as users get it, with its access log going to a file. */
export const sabrewing =
  (flags: string[] = [], login = false) =>
  async (fill: Fill): Promise<Contestant> => {
    let pid: number | undefined;
    const peer = await inScratch(async (folder, port, root) => {
      fill(root);
      const [users, log] = [join(folder, 'users'), join(folder, 'log')];
      if (login) await run(process.execPath, [SABREWING, 'passwd', users, 'ada'], { input: 'secret' });
      const args = [
        SABREWING,
        'serve',
        root,
        '--port',
        String(port),
        ...flags,
        ...(login ? ['--htpasswd', users] : []),
      ];
      const child = spawn(process.execPath, args, { stdio: ['ignore', openSync(log, 'w'), 'inherit'] });
      const exited = once(child, 'exit');
      while (!readFileSync(log, 'utf8').includes('http') && child.exitCode === null) await sleep(20);
      pid = child.pid;
      return { child, output: () => '', stop: async () => void (child.kill() && (await exited)) };
    });
    const memory = (field: string): number =>
      Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
    return { ...peer, memory, headers: login ? { Authorization: `Basic ${btoa('ada:secret')}` } : {} };
  };

/** With no access log, and with sendfile and endless keep-alive: all of that favours it. */
export const apache = (fill: Fill, { deflate = false }: { deflate?: boolean } = {}): Promise<Contestant> =>
  startApache({
    modules: ['dav', 'dav_fs', ...(deflate ? ['deflate'] : [])],
    directives({ root }) {
      fill(root);
      return `${deflate ? 'SetOutputFilter DEFLATE' : ''}\nDavLockDB locks\nEnableSendfile On\nMaxKeepAliveRequests 0\nLimitRequestBody 0\n<Location />\nDav On\n</Location>`;
    },
  });

const program = (command: (port: number, root: string) => [string, string[]]) => (fill: Fill) =>
  inScratch((_, port, root) => {
    fill(root);
    return startDaemon(...command(port, root), { port });
  });

export const inNode = (name: string): Starters[string] =>
  program((port, root) => [
    process.execPath,
    [...process.execArgv, fileURLToPath(new URL('node-peer.ts', import.meta.url)), name, String(port), root],
  ]);

export type Starters = Record<string, (fill: Fill) => Promise<Contestant>>;

export const PEERS: Starters = {
  Apache: apache,
  async nginx(fill) {
    const peer = await nginxPeer();
    fill(peer.root);
    return peer;
  },
  rclone: program((port, root) => ['rclone', ['serve', 'webdav', root, '--addr', `127.0.0.1:${port}`, '--config', '']]),
  nephele: inNode('nephele'),
  'webdav-server': inNode('webdav-server'),
};

/** Starts the servers, hands them to `work`, and stops them. `BENCH_ONLY`, a regular expression, narrows them down. */
export async function withServers(
  starters: Starters,
  fill: Fill,
  work: (servers: [string, Contestant][]) => Promise<void>,
): Promise<void> {
  const servers: [string, Contestant][] = [];
  try {
    for (const [name, start] of Object.entries(starters)) {
      if (new RegExp(process.env.BENCH_ONLY ?? '', 'i').test(name)) servers.push([name, await start(fill)]);
    }
    // Or the first rounds would compete with the writing of the files.
    await run('sync', []);
    await work(servers);
  } finally {
    for (const [, server] of servers) await server.stop();
  }
}

export function fillFolder(folder: string, entries: number): void {
  mkdirSync(folder);
  for (let index = 0; index < entries; index++) writeFileSync(join(folder, `file-${index}.txt`), 'hello');
}
