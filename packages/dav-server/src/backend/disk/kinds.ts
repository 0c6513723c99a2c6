/**
 * What the type of a file system tells that no experiment can, short of mounting it again.
 *
 * - `unix`: local, with lasting file numbers, and no second names but by case or Unicode form.
 * - `fat`: no journal, no change times, and file numbers that are made up at each mount.
 * - `network`: every call may wait for another machine.
 */
export type Family = 'unix' | 'fat' | 'network';

export interface Kind {
  readonly name: string;
  readonly family?: Family;
}

/** By the `type` that `statfs` gives on Linux. Other systems give small numbers of their own, which are not in here. */
const KINDS = new Map<number, Kind>([
  [0xef53, { name: 'ext4', family: 'unix' }],
  [0x58465342, { name: 'XFS', family: 'unix' }],
  [0x9123683e, { name: 'Btrfs', family: 'unix' }],
  [0x2fc12fc1, { name: 'ZFS', family: 'unix' }],
  [0xf2f52010, { name: 'F2FS', family: 'unix' }],
  [0x01021994, { name: 'tmpfs', family: 'unix' }],
  [0x794c7630, { name: 'overlayfs', family: 'unix' }],
  [0x73717368, { name: 'SquashFS', family: 'unix' }],
  [0xe0f5e1e2, { name: 'EROFS', family: 'unix' }],
  [0x4d44, { name: 'FAT', family: 'fat' }],
  [0x2011bab0, { name: 'exFAT', family: 'fat' }],
  [0x6969, { name: 'NFS', family: 'network' }],
  [0xff534d42, { name: 'SMB', family: 'network' }],
  [0xfe534d42, { name: 'SMB', family: 'network' }],
  [0x01021997, { name: '9P', family: 'network' }],
  [0x00c36400, { name: 'CephFS', family: 'network' }],
  [0x65735546, { name: 'FUSE' }],
]);

export function kindOf(type: number): Kind | undefined {
  // A 32-bit system gives the larger numbers as negative ones.
  return KINDS.get(type >>> 0);
}

/** What FUSE, ntfs-3g and NFS call a file that was removed or replaced while it was open, until it is closed. */
export function isGhost(name: string): boolean {
  return name.startsWith('.') && /^\.(?:fuse_hidden[\da-f]{16}|ghost-ntfs-3g-\d{20}|nfs[\da-f]{24})$/.test(name);
}
