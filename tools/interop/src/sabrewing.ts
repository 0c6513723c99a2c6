import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { type Daemon, freePort, type ProgramOptions, startDaemon } from './programs.js';

/** The built command, as the meta-package installs it. */
export const SABREWING: string = join(
  dirname(createRequire(import.meta.url).resolve('sabrewing/package.json')),
  'bin',
  'sabrewing.js',
);

/** Starts `sabrewing serve` on a free loopback port. `through` is a program, with its arguments, that runs it. */
export async function startServe(
  args: string[],
  options: ProgramOptions & { through?: string[] } = {},
): Promise<Daemon & { url: string }> {
  const port = await freePort();
  const [program = '', ...rest] = [
    ...(options.through ?? []),
    process.execPath,
    SABREWING,
    'serve',
    '--port',
    String(port),
    ...args,
  ];
  const daemon = await startDaemon(program, rest, { ...options, port });
  // It listens a moment before it serves.
  while (!/https?:\/\//.test(daemon.output())) {
    if (daemon.child.exitCode !== null) throw new Error(`sabrewing serve did not start:\n${daemon.output()}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  return { ...daemon, url: `http://127.0.0.1:${port}` };
}
