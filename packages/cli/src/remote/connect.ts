import type { ClientOptions } from '@sabrewing/client';
import { createDavClient, type DavClient, passwordAuth } from '@sabrewing/dav-client';
import type { Middleware } from '@sabrewing/http-messages';
import { decodePathSegment, percentDecode } from '@sabrewing/http-utils';
import { CommandError } from '../errors.js';
import { readTextFile } from '../text-file.js';
import type { ConnectionFlags } from './flags.js';
import { secret } from './secrets.js';

/** The login of the flags, or else of the URL. */
export async function authOf(
  url: URL,
  { user, auth }: ConnectionFlags,
): Promise<Middleware | { token: string } | undefined> {
  if (auth === 'bearer') return { token: await secret('SABREWING_TOKEN', 'Token') };
  const [, name, given] = /^([^:]*)(?::(.*))?$/s.exec(user ?? '') ?? [];
  const username = name || percentDecode(url.username);
  if (!username && (auth || user !== undefined)) throw new CommandError('A login needs a name: give --user NAME');
  if (!username || auth === 'oauth1') return undefined;
  const password =
    given ?? (percentDecode(url.password) || (await secret('SABREWING_PASSWORD', `Password for ${username}`)));
  return passwordAuth({ username, password, scheme: auth });
}

export function networkOf(flags: ConnectionFlags): Pick<ClientOptions, 'proxy' | 'tls' | 'idleTimeout' | 'debug'> {
  const { ca, insecure } = flags;
  return {
    proxy: flags.proxy ?? 'env',
    tls: ca || insecure ? { ca: ca && readTextFile(ca), verify: !insecure } : undefined,
    idleTimeout: flags.timeout,
    debug: flags.verbose,
  };
}

/** A client for the URL's server, and the plain path that the URL names there. */
export async function connect(
  url: URL,
  flags: ConnectionFlags,
  signal?: AbortSignal,
): Promise<{ remote: DavClient; path: string }> {
  // Dropping the rest would name another file.
  if (url.href.includes('#')) throw new CommandError('A "#" in a URL must be written %23');
  const names = url.pathname.split('/').filter(Boolean).map(decodePathSegment);
  if (names.some((name) => name.includes('/'))) throw new CommandError('A name in the URL holds an encoded slash');
  const options = { baseUrl: `${url.origin}/${url.search}`, auth: await authOf(url, flags), retry: 2, signal };
  return { remote: createDavClient({ ...networkOf(flags), ...options }), path: names.join('/') };
}

/** A path as seen from a folder above it. */
export const below = (folder: string, path: string): string => (folder === '' ? path : path.slice(folder.length + 1));
