import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Backend, type FolderBackend, folderBackend, mountBackends } from '@sabrewing/dav-server';
import { CommandError, reasonOf } from '../errors.js';
import { type Cluster, openCluster } from './cluster.js';
import type { Output } from './output.js';
import type { MountSettings, Settings } from './settings.js';

/** What `serve` serves. */
export interface Storage extends Partial<Cluster> {
  backend: Backend;
  /** For the line that says so. */
  description: string;
  /** Opens a backend for temporary files, where there is a disk to keep them on. */
  openAside?: (() => Backend) | undefined;
}

function makeFolder(folder: string): string {
  try {
    mkdirSync(folder, { recursive: true });
    return folder;
  } catch (cause) {
    throw new CommandError(`Cannot create ${folder}: ${reasonOf(cause)}`, { cause });
  }
}

/** Each folder that is served, by the path at which it shows. `fallback` gives the one that is served if none is named. */
export function foldersOf(
  settings: Settings,
  fallback: () => string = () => resolve('share'),
): Map<string, MountSettings> {
  const { cluster, stateDir } = settings;
  const mounts = new Map<string, MountSettings>();
  for (const [at, mount] of Object.entries(settings.mounts ?? {})) {
    // Named after the folder, so that the state follows it if it is mounted elsewhere.
    const own =
      mount &&
      stateDir &&
      join(stateDir, 'mounts', createHash('sha256').update(mount.folder).digest('hex').slice(0, 16));
    if (mount) mounts.set(at, { ...mount, stateDir: mount.stateDir ?? own });
  }
  const folder = settings.folder ?? (cluster || mounts.size > 0 ? undefined : fallback());
  if ((folder !== undefined || cluster) && mounts.has('/'))
    throw new CommandError('The root is given twice: also as the mount /');
  if (folder !== undefined) mounts.set('/', { folder, stateDir });
  return mounts;
}

export async function openStorage(settings: Settings, output: Output): Promise<Storage> {
  const { cluster, fsync, blocking, stateDir } = settings;
  const mounts = foldersOf(settings, () => makeFolder(resolve('share')));
  const stateDirs = [stateDir, ...[...mounts.values()].map((mount) => mount.stateDir)];
  const hide = [settings.config, settings.htpasswd, settings.htdigest, settings.tls?.key, ...stateDirs].filter(
    (item) => item !== undefined,
  );
  const opened = new Map<string, Backend>();
  try {
    let aside: string | undefined;
    for (const [at, mount] of mounts) {
      const readOnly = settings.readOnly || mount.readOnly;
      const backend: FolderBackend = folderBackend(mount.folder, {
        stateDir: mount.stateDir,
        readOnly,
        fsync,
        blocking,
        hide,
        onWarning: output.warn,
      });
      opened.set(at, backend);
      if (backend.readOnly && !readOnly) output.warn(`${mount.folder} cannot be written, so it is served read-only`);
      if (!backend.readOnly) aside = join(mount.stateDir ?? join(mount.folder, '.sabrewing'), 'temporary');
    }
    const shared = cluster && (await openCluster(cluster, output));
    if (shared) opened.set('/', shared.backend);
    const only = opened.size === 1 ? opened.get('/') : undefined;
    const places = [...mounts.values()].map((mount) => mount.folder);
    const location = aside;
    return {
      ...shared,
      backend: only ?? mountBackends(Object.fromEntries(opened)),
      description: [...(shared ? [shared.description] : []), ...places].join(', '),
      openAside: location === undefined ? undefined : () => folderBackend(makeFolder(location), { fsync, blocking }),
    };
  } catch (error) {
    await Promise.allSettled([...opened.values()].map((backend) => backend.close?.()));
    throw error;
  }
}
