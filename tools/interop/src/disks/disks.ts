// Small disks of real kinds. Each is an image in a mount namespace of its own, which nothing else sees. It takes root.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { locate, run, scratchFolder } from '../programs.js';

/** Shell commands, run in a folder in which `disk` is the place to mount at. */
export interface Recipe {
  format: string;
  mount: string;
  /** A program, with its arguments, under which the server runs. */
  as?: string[];
}

const image = (format: string): string => `truncate -s 400M image; ${format} image`;

/** exfat-fuse takes only a block device. One that is in use is given up when it no longer is. */
const onLoop = (mount: string): string =>
  `loop=$(losetup --find --show image); trap 'losetup -d $loop' EXIT; ${mount} $loop disk`;

/** Root with no capabilities is a user like any other. */
const ANYBODY = ['setpriv', '--bounding-set=-all', '--inh-caps=-all'];

export const RECIPES: Record<string, Recipe> = {
  'an ordinary disk': { format: '', mount: 'mount --bind disk disk' },
  exFAT: { format: image('mkfs.exfat'), mount: onLoop('mount.exfat-fuse') },
  "exFAT of somebody else's": {
    format: image('mkfs.exfat'),
    mount: onLoop('mount.exfat-fuse -o uid=1234,gid=1234,umask=0'),
    as: ANYBODY,
  },
  NTFS: { format: image('mkntfs -FQq'), mount: onLoop('ntfs-3g') },
  'NTFS that ignores case': { format: image('mkntfs -FQq'), mount: onLoop('lowntfs-3g -o ignore_case,windows_names') },
  overlayfs: {
    format: `${image('mkfs.ext4 -q')}; mkdir layers; mount -o loop image layers; mkdir layers/upper layers/work`,
    mount:
      'mount -t overlay -o lowerdir=lower,upperdir=layers/upper,workdir=layers/work,redirect_dir=off,index=off none disk',
  },
  'ext4 with whole seconds': { format: image('mkfs.ext4 -q -I 128'), mount: 'mount -o loop image disk' },
};

export interface Disk {
  /** The folder that holds `disk`, where it is mounted, and `lower`, which is an overlay's lower layer. */
  cwd: string;
  /** Runs a program where it sees the disk. */
  through: string[];
  /** A location on the disk, as this process reaches it. */
  at(...names: string[]): string;
  sh(script: string): Promise<string>;
  /** As unplugging it and plugging it in again, perhaps as another kind. */
  remount(kind?: string): Promise<void>;
  remove(): Promise<void>;
}

/** `prepare` gets the working folder before anything is mounted. */
export async function mountDisk(recipe: Recipe, prepare?: (cwd: string) => void): Promise<Disk> {
  if (process.getuid?.() !== 0) throw new Error('The tests of disks mount images, which takes root');
  const folder = scratchFolder();
  const cwd = folder.path;
  for (const name of ['disk', 'lower']) mkdirSync(join(cwd, name));
  prepare?.(cwd);
  // It holds the namespace until its input ends, also if this process is killed.
  const holder = spawn(locate('unshare'), ['-m', 'sh', '-c', 'echo; cat; umount -lR disk'], {
    cwd,
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const ended = once(holder, 'exit');
  await once(holder.stdout, 'data');
  const enter = ['-t', String(holder.pid), '-m', '-w'];
  const sh = async (script: string): Promise<string> => {
    const { code, stdout, stderr } = await run('nsenter', [...enter, 'sh', '-ec', script]);
    if (code !== 0)
      throw new Error(`${script} ended with ${code}. .ci/debian-packages lists what it needs.\n${stderr}`);
    return stdout;
  };
  const remove = async (): Promise<void> => {
    holder.stdin.end();
    await ended.then(folder.remove);
  };
  await sh(`${recipe.format || 'true'}; ${recipe.mount}; mkdir -p disk/share`).catch(async (error: unknown) => {
    await remove();
    throw error;
  });
  return {
    cwd,
    through: ['nsenter', ...enter, ...(recipe.as ?? [])],
    at: (...names) => join(`/proc/${holder.pid}/root`, cwd, 'disk', ...names),
    sh,
    remount: async (kind = '') => void (await sh(`umount disk; ${(RECIPES[kind] ?? recipe).mount}`)),
    remove,
  };
}
