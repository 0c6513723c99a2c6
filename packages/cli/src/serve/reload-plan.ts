import { isDeepStrictEqual } from 'node:util';
import { CommandError } from '../errors.js';
import type { Reading } from './flags.js';
import { hasHomes } from './homes.js';
import type { Settings } from './settings.js';

/** What a reload can change. Any other setting needs a restart, and `readOnly` and `tls` may. */
const LIVE = new Set<string>([
  'users',
  'htpasswd',
  'htdigest',
  'auth',
  'realm',
  'anonymous',
  'allowAnonymous',
  'rules',
  'askLogin',
  'hide',
  'homes',
  'quota',
  'allowedHosts',
  'cors',
  'limits',
  'depthInfinity',
  'browser',
  'compression',
] satisfies (keyof Settings)[]);

/** A file that is half written lacks keys. So a guard that is simply gone is not taken for one that was lifted. */
function lostGuard(before: Reading, { config, settings }: Reading): string | undefined {
  const old = before.settings;
  const gone = (key: keyof Settings): boolean => Boolean(old[key]) && !Object.hasOwn(settings, key);
  if (Object.keys(config).length === 0 && Object.keys(before.config).length > 0) return 'The config file is empty';
  if (gone('rules')) return '"rules" is gone. To lift them all, leave one that gives write access to /';
  if (gone('hide')) return '"hide" is gone. To show everything, set it to []';
  if (gone('readOnly')) return '"readOnly" is gone. To lift it, set it to false';
  if (gone('allowedHosts')) return '"allowedHosts" is gone. Lifting it needs a restart';
  if (gone('homes') || (hasHomes(old) && !hasHomes(settings) && !Object.hasOwn(settings, 'homes')))
    return 'The homes are gone. To show everybody the whole share, set "homes" to false';
  return undefined;
}

/** The new logins and rules were written for other files than those that would still be served. */
function movedStorage(old: Settings, next: Settings): string | undefined {
  const place = ({ cluster }: Settings): unknown => [cluster?.s3.bucket, cluster?.s3.prefix, cluster?.schema];
  if (old.folder !== next.folder) return 'folder';
  if (!isDeepStrictEqual(place(old), place(next))) return 'cluster';
  const kept = Object.entries(old.mounts ?? {}).every(([at, mount]) => next.mounts?.[at]?.folder === mount?.folder);
  return kept ? undefined : 'mounts';
}

/**
 * Sorts new settings into those to put in force and those that wait for a restart. It throws where going on could open
 * the share up by accident.
 */
export function planReload(start: Settings, before: Reading, next: Reading): { settings: Settings; waiting: string[] } {
  const lost = lostGuard(before, next);
  if (lost) throw new CommandError(lost);
  const moved = movedStorage(start, next.settings);
  if (moved) throw new CommandError(`"${moved}" names other files than those being served, which needs a restart`);

  const isLive = (key: string): boolean =>
    LIVE.has(key) ||
    // Storage that was opened read-only stays so.
    (key === 'readOnly' && !start.readOnly) ||
    // Turned off, they would be files that every user can read.
    ((key === 'calendars' || key === 'contacts') && start[key] !== undefined && next.settings[key] !== undefined) ||
    (key === 'tls' && start.tls !== undefined && next.settings.tls !== undefined);
  const [old, wanted] = [new Map(Object.entries(start)), new Map(Object.entries(next.settings))];
  const keys = [...new Set([...old.keys(), ...wanted.keys()])].filter((key) => key !== 'version');
  const entries = [...[...old].filter(([key]) => !isLive(key)), ...[...wanted].filter(([key]) => isLive(key))];
  return {
    settings: Object.fromEntries(entries),
    waiting: keys.filter((key) => !isLive(key) && !isDeepStrictEqual(old.get(key), wanted.get(key))).sort(),
  };
}
