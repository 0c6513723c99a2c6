import { resolve } from 'node:path';
import { CommandError } from '../errors.js';
import type { Settings } from './settings.js';

/** Flags are named as the settings are, apart from these. */
export type ServeFlags = Settings & { user?: string[]; tlsCert?: string; tlsKey?: string; quiet?: boolean };

function usersFrom(logins: readonly string[], configured: Settings['users']): Settings['users'] {
  const users = new Map(Object.entries(configured ?? {}));
  for (const login of logins) {
    const [, name, password] = /^([^:]+):(.+)$/s.exec(login) ?? [];
    if (name === undefined) throw new CommandError('--user takes NAME:PASSWORD, and neither can be empty');
    users.set(name, { ...users.get(name), password, hash: undefined });
  }
  return Object.fromEntries(users);
}

/** The settings as they were read at one time. */
export interface Reading {
  /** What the config file says. */
  config: Settings;
  /** That, with the flags over it. */
  settings: Settings;
}

export async function readSettings(folder: string | undefined, flags: ServeFlags): Promise<Reading> {
  const { user = [], tlsCert, tlsKey, quiet, fsync, blocking, browser, http2, ...plain } = flags;
  // An unset shell variable must not turn into "this folder", or "every address".
  for (const [name, value] of Object.entries({ ...flags, folder })) {
    if (value === '' && name !== 'prefix')
      throw new CommandError(`The ${name.replace(/[A-Z]/g, ' $&').toLowerCase()} cannot be empty`);
  }
  const config = flags.config === undefined ? {} : (await import('../config/read-config.js')).readConfig(flags.config);
  const [cert, key] = [tlsCert ?? config.tls?.cert, tlsKey ?? config.tls?.key];
  if ((cert === undefined) !== (key === undefined)) throw new CommandError('--tls-cert and --tls-key go together');
  const settings: Settings = {
    ...config,
    ...plain,
    folder: folder === undefined ? config.folder : resolve(folder),
    // A flag that starts with --no- is true when it is not given.
    fsync: fsync !== false && config.fsync !== false,
    blocking: blocking !== false && config.blocking !== false,
    browser: browser !== false && config.browser !== false,
    http2: http2 !== false && config.http2 !== false,
    calendars: config.calendars ?? (flags.calendars ? {} : undefined),
    contacts: config.contacts ?? (flags.contacts ? {} : undefined),
    history: config.history ?? (flags.history ? {} : undefined),
    metrics: config.metrics ?? (flags.metrics ? {} : undefined),
    users: usersFrom(user, config.users),
    tls: cert === undefined || key === undefined ? undefined : { ...config.tls, cert, key },
    log: quiet ? 'none' : (flags.log ?? config.log),
  };
  if (settings.cluster && settings.folder !== undefined)
    throw new CommandError('Serve a folder or a cluster, not both. Use mounts to add a folder');
  return { config, settings };
}
