import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { accessSync, constants, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export interface ProgramOptions {
  cwd?: string;
  /** Added to this process's environment. */
  env?: Record<string, string>;
}

export interface Finished {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface Daemon {
  child: ChildProcess;
  /** What it has printed so far. */
  output(): string;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** The program's full path. A missing one fails the test: nothing is skipped. */
export function locate(program: string): string {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/sbin'];
  for (const path of isAbsolute(program) ? [program] : folders.map((folder) => join(folder, program))) {
    try {
      accessSync(path, constants.X_OK);
      return path;
    } catch {}
  }
  throw new Error(`${program} is not installed. .ci/debian-packages lists what these tests need.`);
}

/** A new, empty folder, and a function that removes it. */
export function scratchFolder(): { path: string; remove(): void } {
  const path = realpathSync(mkdtempSync(join(tmpdir(), 'sabrewing-')));
  return { path, remove: () => rmSync(path, { recursive: true, force: true, maxRetries: 3 }) };
}

/** A loopback port that was free a moment ago. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function launch(program: string, args: string[], { cwd, env }: ProgramOptions, timeout?: number) {
  const child = spawn(locate(program), args, { cwd, env: { ...process.env, ...env }, timeout, killSignal: 'SIGKILL' });
  const printed = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => {
      printed[stream] += text;
    });
  }
  child.stdin.on('error', () => {});
  return { child, printed };
}

/** Runs a program to its end, or for `timeout` milliseconds. */
export async function run(
  program: string,
  args: string[],
  options: ProgramOptions & { input?: string | Uint8Array; timeout?: number } = {},
): Promise<Finished> {
  const { child, printed } = launch(program, args, options, options.timeout ?? 100_000);
  child.stdin.end(options.input);
  await once(child, 'close');
  return { code: child.exitCode, ...printed };
}

async function accepts(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** Starts a server that stays in the foreground, and waits until it accepts connections on the loopback port. */
export async function startDaemon(
  program: string,
  args: string[],
  options: ProgramOptions & { port: number; timeout?: number },
): Promise<Daemon> {
  const { child, printed } = launch(program, args, options);
  const exited = once(child, 'exit');
  const daemon: Daemon = {
    child,
    output: () => printed.stdout + printed.stderr,
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      const timer = setTimeout(() => child.kill('SIGKILL'), 10_000);
      await exited.finally(() => clearTimeout(timer));
    },
  };
  for (const deadline = Date.now() + (options.timeout ?? 30_000); !(await accepts(options.port)); await sleep(50)) {
    if (child.exitCode === null && child.signalCode === null && Date.now() < deadline) continue;
    await daemon.stop();
    throw new Error(`${program} did not start:\n${daemon.output()}`);
  }
  return daemon;
}
