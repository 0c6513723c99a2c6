import { createDavServer, type DavServer, isLoopbackHost } from '@sabrewing/dav-server';
import { type Handler, HttpResponse } from '@sabrewing/http-messages';
import type { RunningServer } from '@sabrewing/http-messages/node';
import { encodePath } from '@sabrewing/http-utils';
import { CommandError, oneLine } from '../errors.js';
import { type ServeFlags, settingsFrom } from './flags.js';
import { listen } from './listen.js';
import { type Logins, readLogins } from './logins.js';
import { Output } from './output.js';
import { pluginsFor } from './plugins.js';
import type { Settings } from './settings.js';
import { openStorage } from './storage.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

async function openShare(settings: Settings, logins: Logins | undefined, output: Output): Promise<[DavServer, string]> {
  const storage = await openStorage(settings, output);
  const { backend, description } = storage;
  const { prefix, publicUrl, depthInfinity, limits } = settings;
  try {
    const plugins = pluginsFor(settings, storage, logins, output);
    return [
      createDavServer({ backend, plugins, prefix, publicUrl, depthInfinity, limits, onError: output.error }),
      description,
    ];
  } catch (error) {
    await backend.close?.();
    throw error;
  }
}

/** Lets running requests finish at the first signal, and cuts them at the second. */
async function untilStopped(server: RunningServer, grace: number | undefined, ready: () => void): Promise<void> {
  let stop = (): void => {};
  await new Promise<void>((resolve, reject) => {
    let first: number | undefined;
    stop = () => {
      first ??= performance.now();
      // A package manager passes on the Ctrl-C that the terminal has also sent us.
      server.close({ grace: performance.now() - first > 500 ? 0 : grace }).then(resolve, reject);
    };
    for (const signal of SIGNALS) process.on(signal, stop);
    ready();
  }).finally(() => {
    for (const signal of SIGNALS) process.off(signal, stop);
  });
}

export async function runServe(folder: string | undefined, flags: ServeFlags): Promise<void> {
  const settings = await settingsFrom(folder, flags);
  const output = new Output();
  const logins = readLogins(settings, output);
  const { host = '127.0.0.1' } = settings;
  if (!isLoopbackHost(host) && (!logins || (settings.anonymous ?? 'none') !== 'none') && !settings.allowAnonymous) {
    throw new CommandError(
      `On ${host}, anybody who can reach this machine could use the share. Add a login with --user, or allow that with --allow-anonymous`,
    );
  }

  // The port comes first, so that a start that fails there has touched no folder.
  let handle: Handler = async () => new HttpResponse(503, { headers: { 'Retry-After': 1 } });
  const server = await listen((request) => handle(request), settings, output);
  let dav: DavServer | undefined;
  try {
    const [opened, description] = await openShare(settings, logins, output);
    dav = opened;
    handle = dav.handle;
    if (
      logins?.scheme === 'basic' &&
      !isLoopbackHost(host) &&
      !settings.tls &&
      !settings.publicUrl?.startsWith('https:')
    ) {
      output.warn('Passwords cross the network in the clear. Add --tls-cert and --tls-key, or use --auth digest');
    }
    const url = server.url + encodePath(`/${settings.prefix ?? ''}/`.replace(/\/+/g, '/'));
    const line =
      settings.log === 'json'
        ? JSON.stringify({ serving: description, url })
        : `Serving ${oneLine(description)} at ${url}`;
    await untilStopped(server, settings.timeouts?.shutdown, () => process.stdout.write(`${line}\n`));
  } finally {
    await server.close({ grace: 0 });
    await dav?.close();
    await output.flush();
  }
}
