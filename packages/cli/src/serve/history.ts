import { type DavPlugin, history } from '@sabrewing/dav-server';
import type { Settings } from './settings.js';

/** The history that the settings ask for, if any. */
export function historyFor({ history: wanted }: Settings): DavPlugin | undefined {
  if (!wanted) return undefined;
  const { purge = false, ...limits } = wanted;
  return history({
    ...limits,
    mayPurge: (user) => (typeof purge === 'boolean' ? purge : user !== undefined && purge.includes(user.name)),
  });
}
