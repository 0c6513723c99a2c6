import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { backUpState } from '@sabrewing/dav-server';
import { CommandError, oneLine } from '../errors.js';
import { readSettings, type ServeFlags } from '../serve/flags.js';
import { innerPath } from '../serve/homes.js';
import { foldersOf } from '../serve/storage.js';

export async function backup(folder: string | undefined, { to, ...flags }: ServeFlags & { to: string }): Promise<void> {
  if (to === '') throw new CommandError('--to cannot be empty');
  const { settings } = await readSettings(folder, flags);
  for (const [at, mount] of foldersOf(settings)) {
    const stateDir = mount.stateDir ?? join(mount.folder, '.sabrewing');
    // What is only read may never have had any.
    if ((settings.readOnly || mount.readOnly) && !existsSync(stateDir)) continue;
    const target = innerPath(at) === '' ? to : join(to, 'mounts', encodeURIComponent(innerPath(at)));
    await backUpState(stateDir, target);
    process.stdout.write(`${oneLine(`Copied the state in ${stateDir} to ${target}`)}\n`);
  }
  if (settings.cluster)
    throw new CommandError("A cluster's state is in PostgreSQL. Back it up with pg_dump, and then copy the bucket");
}
