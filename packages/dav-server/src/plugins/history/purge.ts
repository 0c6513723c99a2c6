import { branchesOf } from '../../backend/place.js';
import type { Backend, Place } from '../../backend/types.js';
import type { DavContext } from '../../core/plugin.js';
import { resolve } from '../../core/resource.js';
import { DavError } from '../../errors.js';
import { joinPath, rebase, spellingsOf } from '../../paths.js';
import { HistoryFiles } from './history-files.js';
import type { Permit, Vault } from './vault.js';

type VaultAt = (place: Place) => Vault;

export const mayNotPurge = (): DavError =>
  new DavError(403, 'You may not delete from the history', { condition: '{DAV:}need-privileges' });

/** Purges a path in each of its Unicode forms, and in all mounts below it. `may` is asked in the backend's own paths. */
export async function purgePath(backend: Backend, given: string, vaultAt: VaultAt, may?: Permit): Promise<number> {
  let count = 0;
  for (const path of new Set([(await resolve(backend.files, given, false)).path, ...spellingsOf(given)])) {
    for (const branch of await branchesOf(backend, path)) {
      const permit: Permit | undefined = may && ((stored) => may(rebase(stored, branch.path, branch.at)));
      if (!branch.backend.isReadOnly?.(branch.path)) count += await vaultAt(branch).purge(branch.path, permit);
    }
  }
  return count;
}

/** Purges what the user may read and delete, and leaves a version that holds anything else. `address` names one version. */
export async function purgeAs(
  context: DavContext,
  path: string,
  address: string | undefined,
  vaultAt: VaultAt,
): Promise<number> {
  const may: Permit = async (shown) => {
    const resource = { address: shown, path: shown };
    return (await context.tree.can('read', resource)) && context.tree.can('delete', resource);
  };
  if (!(await may(path))) throw mayNotPurge();
  if (address === undefined) return purgePath(context.backend, path, vaultAt, may);
  const kept = await new HistoryFiles(context).find(address);
  if (!kept) return 0;
  const { place, version, rest } = kept;
  const count = await vaultAt(place).erase(version, rest, (stored) =>
    may(joinPath(path, rebase(stored, version.path, ''))),
  );
  if (count === 0) throw mayNotPurge();
  return count;
}
