import fs from 'node:fs';
import { resolve } from 'node:path';
import { attempt, codeOf } from '../../disk/errors.js';
import type { MountTable } from '../../disk/mount-table.js';
import { WINDOWS } from '../../disk/system.js';
import type { Volume } from '../../disk/volume.js';

/** The places below a folder at which disks are mounted, where the system lists them. Others are met later. */
export function mountsBelow(location: string, table: MountTable): string[] {
  const holdsFiles = (point: string): boolean => fs.statSync(point).isDirectory() && fs.statfsSync(point).blocks > 0;
  return table
    .within(location)
    .flatMap(({ point, onDemand }) =>
      point !== location && !onDemand && attempt(() => holdsFiles(point)) ? point : [],
    );
}

/** A line for each of these mounts that shows what another shows too. */
export function aliases(points: readonly string[], table: MountTable): string[] {
  const mounts = points.map((point) => ({ point, address: table.addressOf(point) ?? point }));
  return mounts.flatMap(({ point, address }, index) => {
    const twin = mounts.find(
      (other, at) => address.startsWith(other.address) && (at < index || other.address !== address),
    );
    if (!twin) return [];
    const same = resolve(twin.point, address.slice(twin.address.length));
    return table.addressOf(same) === address
      ? `${point} is also served as ${same}: a lock, property or rule under one name does not hold under the other`
      : [];
  });
}

export function isReadOnlyDisk(location: string): boolean {
  try {
    fs.accessSync(location, fs.constants.W_OK);
    return false;
  } catch (error) {
    return codeOf(error) === 'EROFS';
  }
}

/** How a disk is used. */
export interface Use {
  writing: boolean;
  blocking: boolean;
  holdsState: boolean;
}

/** One line for each promise that the disk cannot keep. */
export function shortcomings(location: string, volume: Volume, { writing, blocking, holdsState }: Use): string[] {
  const { kind, grain, hardLinks, changeTimes, setsTimes, takesSigns, takesEndings } = volume;
  const tried = writing && volume.known;
  const network = kind?.family === 'network';
  const step = grain < 1000 ? '' : `keeps times to ${grain === 1000 ? 'the second' : 'two seconds'}`;
  const lines = [
    changeTimes
      ? step && `${step}: if another program changes a file twice in that time at one size, its ETag stays`
      : `${step ? `${step}, and no` : 'keeps no'} change times: if another program changes a file but not its size or time, its ETag stays`,
    writing &&
      (kind?.family === 'fat' || (tried && !hardLinks && volume.ignoresCase && !network)) &&
      'looks like FAT or exFAT, which have no journal: a power cut or unplugging can damage files that were saved',
    writing && kind?.name === 'FAT' && 'holds no file of 4 GiB or more',
    tried && !setsTimes && 'does not let this user set times: uploads get the time at which they arrive',
    tried && !takesSigns && !WINDOWS && 'refuses names with any of " * : < > ? \\ |',
    tried && !takesEndings && !WINDOWS && 'refuses names that end with a dot or a space',
    tried && !volume.keepsSpelling && 'lists names in another case or Unicode form than they were given in',
    network && blocking && 'is on the network, where one slow call stalls every request: turn blocking off',
    network && writing && holdsState && 'is on the network, where SQLite is not safe: keep the state on a local disk',
  ];
  const name = kind && kind.name !== 'FUSE' ? ` (${kind.name})` : '';
  return lines.flatMap((line) => (line ? `The disk of ${location}${name} ${line}` : []));
}
