import { isUtf8 } from 'node:buffer';
import type { ClientOptions } from '@sabrewing/client';
import { createDavClient, type DavClient, type DavPath, passwordAuth } from '@sabrewing/dav-client';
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
  if (!username || auth === 'oauth1') return undefined;
  const password =
    given ?? (percentDecode(url.password) || (await secret('SABREWING_PASSWORD', `Password for ${username}`)));
  return passwordAuth({ username, password, scheme: auth });
}

export function networkOf(flags: ConnectionFlags): Pick<ClientOptions, 'proxy' | 'tls' | 'idleTimeout' | 'debug'> {
  const { insecure } = flags;
  const ca = flags.ca && readTextFile(flags.ca);
  if (flags.ca && !ca?.includes('-----BEGIN ')) throw new CommandError(`${flags.ca} holds no PEM certificate`);
  return {
    proxy: flags.proxy ?? 'env',
    tls: ca || insecure ? { ca, verify: !insecure } : undefined,
    idleTimeout: flags.timeout,
    debug: flags.verbose,
  };
}

/** Whether the escapes in a URL's path are UTF-8. Only then does a plain path lead to the same bytes. */
export function isUtf8Path({ pathname }: URL): boolean {
  const runs = pathname.match(/(?:%[\da-f]{2})+/gi) ?? [];
  return runs.every((run) => isUtf8(Buffer.from(run.replaceAll('%', ''), 'hex')));
}

/** A client for the URL's server, the plain path that the URL names there, and what to ask for to reach just that. */
export async function connect(
  url: URL,
  flags: ConnectionFlags,
  more: Pick<ClientOptions, 'signal' | 'network'> = {},
): Promise<{ remote: DavClient; path: string; target: DavPath }> {
  const segments = url.pathname.split('/').filter(Boolean);
  const path = segments.map(decodePathSegment).join('/');
  const target = isUtf8Path(url) ? path : { path, url: `${url.origin}/${segments.join('/')}` };
  const options = { baseUrl: `${url.origin}/${url.search}`, auth: await authOf(url, flags), retry: 2, ...more };
  return { remote: createDavClient({ ...networkOf(flags), ...options }), path, target };
}

/** A path as seen from a folder above it. */
export const below = (folder: string, path: string): string => (folder === '' ? path : path.slice(folder.length + 1));
