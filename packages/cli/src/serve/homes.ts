import { isWithin, type QuotaOptions } from '@sabrewing/dav-server';
import type { Output } from './output.js';
import type { Settings, UserSettings } from './settings.js';

/** A path of the settings as the server spells it: with no slash at either end. */
export const innerPath = (path: string): string => path.split('/').filter(Boolean).join('/');

const own = ({ users = {} }: Settings, name: string): UserSettings | undefined =>
  Object.hasOwn(users, name) ? users[name] : undefined;

export const hasHomes = ({ homes, users = {} }: Settings): boolean =>
  homes !== undefined || Object.values(users).some((user) => user?.home !== undefined);

/** A user with no home of their own gets one by name, and never the whole share by default. */
export const homeOf = (settings: Settings, name: string): string =>
  own(settings, name)?.home ?? `${settings.homes?.folder ?? ''}/${name}`;

/** The users in whose homes lie those of others, so that a quota on theirs would count the others' files. */
function overseers(settings: Settings): Set<string> {
  const names = Object.keys(settings.users ?? {});
  const homes = names.map((name) => innerPath(homeOf(settings, name)));
  // A password file can hold any name. None has a colon, so this stands for them all.
  if (settings.htpasswd !== undefined || settings.htdigest !== undefined) homes.push(innerPath(homeOf(settings, ':')));
  const mounts = Object.keys(settings.mounts ?? {}).map(innerPath);
  const counts = (inner: string, outer: string): boolean =>
    inner !== outer && isWithin(inner, outer) && !mounts.some((at) => isWithin(inner, at) && !isWithin(outer, at));
  return new Set(
    names.filter((name) => {
      const home = own(settings, name)?.home;
      const outer = home === undefined ? undefined : innerPath(home);
      return outer !== undefined && homes.some((inner) => counts(inner, outer));
    }),
  );
}

/** Each user's limits. The quota for every home leaves out one that holds other homes, which those would use up. */
export function quotaLimits(settings: Settings, output: Output): QuotaOptions['limits'] {
  const { quota = [], users = {} } = settings;
  const below = quota.filter(({ path }) => innerPath(path) !== '');
  const anyOwn = Object.values(users).some((user) => user?.quota !== undefined);
  if (!anyOwn && below.length === quota.length) return quota;
  const exempt = overseers(settings);
  if (!anyOwn && exempt.size === 0) return quota;
  for (const name of exempt) {
    if (own(settings, name)?.quota !== undefined)
      output.warn(`The quota of ${JSON.stringify(name)} also counts the other homes that lie in theirs`);
  }
  return (user) => {
    const bytes = user && own(settings, user.name)?.quota;
    if (bytes !== undefined) return [{ path: '/', bytes }, ...below];
    return user && exempt.has(user.name) ? below : quota;
  };
}
