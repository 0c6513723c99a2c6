import { isLoopbackHost } from '@sabrewing/dav-server';
import { CommandError } from '../errors.js';
import type { Logins } from './logins.js';
import { isPrivate } from './metrics.js';
import type { Output } from './output.js';
import type { Settings } from './settings.js';

/** Refuses to let callers with no login in from beyond this machine, unless that was asked for. */
export function requireLoginBeyondLoopback(settings: Settings, logins: Logins | undefined): void {
  const { host = '127.0.0.1', anonymous = 'none', allowAnonymous } = settings;
  if (settings.metrics && !logins && !isPrivate(settings))
    throw new CommandError('Beyond this machine, the metrics need a login. Add one with --user');
  if (isLoopbackHost(host) || allowAnonymous || (logins && anonymous === 'none')) return;
  throw new CommandError(
    `On ${host}, anybody who can reach this machine could use the share. Add a login with --user, or allow that with --allow-anonymous`,
  );
}

export function warnOfClearPasswords(settings: Settings, logins: Logins | undefined, output: Output): void {
  const { host = '127.0.0.1', tls, publicUrl } = settings;
  if (logins?.scheme === 'basic' && !isLoopbackHost(host) && !tls && !publicUrl?.startsWith('https:'))
    output.warn('Passwords cross the network in the clear. Add --tls-cert and --tls-key, or use --auth digest');
}
