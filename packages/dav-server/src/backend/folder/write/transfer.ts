import { DavError } from '../../../errors.js';
import { fold, overlaps } from '../../../paths.js';
import { codeOf } from '../../disk/errors.js';
import { MountTable } from '../../disk/mount-table.js';
import type { Site } from '../names/root.js';
import { type CopyOptions, copyTree, type Source } from './copy-tree.js';
import { install } from './install.js';
import { isStuck, lift } from './lift.js';
import { inheriting } from './permissions.js';
import { referTo } from './scratch.js';
import { requireRemovable, requireTransferable } from './tree-checks.js';
import type { Workshop } from './workshop.js';

const overlapping = (): DavError =>
  new DavError(403, 'The source and the destination are the same, or one lies inside the other');

/** The server has checked this too, but only the disk knows every way in which two paths are one. */
function requireApart(source: Source, target: Site): void {
  if (overlaps(source.path, target.path)) throw overlapping();
}

/** Two mounts may show the same folder. */
async function requireApartOnDisk(source: Source, target: Site): Promise<void> {
  const table = await MountTable.read();
  const [from, to] = [source, target].map(({ location }) => table.addressOf(location));
  if (from === undefined || to === undefined) return;
  const [a, b] = target.volume.ignoresCase ? [fold(from), fold(to)] : [from, to];
  if (a.startsWith(b) || b.startsWith(a)) throw overlapping();
}

/** Runs a step again after lifting whichever of the folders it could not rename. */
async function lifting(workshop: Workshop, sites: Site[], step: () => Promise<void>): Promise<void> {
  try {
    await step();
  } catch (error) {
    const stuck = sites.find((site) => isStuck(error, site));
    if (!stuck) throw error;
    await lift(workshop, stuck);
    const others = sites.filter((site) => site !== stuck);
    await lifting(workshop, others, step);
  }
}

async function copyInto(
  workshop: Workshop,
  source: Source,
  target: Site,
  options: CopyOptions,
  original?: Site,
  move = options.moving,
) {
  await requireApartOnDisk(source, target);
  const copy = await copyTree(workshop, source, target, options);
  const carry = { from: source.path, to: target.path, recursive: options.recursive, move };
  const installation = { incoming: copy.location, reference: referTo(copy), target, carry, original };
  try {
    await lifting(workshop, original ? [target, original] : [target], () =>
      inheriting(copy.location, target, () => install(workshop, installation)),
    );
  } finally {
    await workshop.scratch.discard(copy);
  }
}

export async function copy(workshop: Workshop, source: Source, target: Site, recursive: boolean): Promise<void> {
  requireApart(source, target);
  if (recursive) await requireTransferable(workshop.root, source.location, target);
  await copyInto(workshop, source, target, { recursive, moving: false });
}

/** Tells whether a rename could do it. One mount may be made of several disks, which shows only now. */
async function renameInto(workshop: Workshop, source: Site, target: Site): Promise<boolean> {
  const carry = { from: source.path, to: target.path, recursive: true, move: true };
  const installation = { incoming: source.location, reference: { beside: source.path }, target, carry };
  try {
    // Saving under another name and moving that over the file must not open up its permissions.
    await lifting(workshop, [source, target], () =>
      inheriting(source.location, target, () => install(workshop, installation)),
    );
    return true;
  } catch (error) {
    if (codeOf(error) === 'EXDEV') return false;
    throw error;
  }
}

/** Copies with times and rights, as if it were moved. */
export function duplicate(workshop: Workshop, source: Site, target: Site): Promise<void> {
  return copyInto(workshop, source, target, { recursive: true, moving: true }, undefined, false);
}

/** Moves something out of sight, where it does not matter what its links lead to. */
export async function putAway(workshop: Workshop, source: Site, target: Site): Promise<boolean> {
  const moved = await renameInto(workshop, source, target);
  if (moved) workshop.root.changed(source, false);
  return moved;
}

export async function move(workshop: Workshop, source: Site, target: Site): Promise<void> {
  const { root, scratch } = workshop;
  requireApart(source, target);
  await requireTransferable(root, source.location, target);
  // Between two hard links to one file, a rename does nothing.
  const same = source.stats?.ino === target.stats?.ino && source.stats?.dev === target.stats?.dev;
  if (same || !(await scratch.sameMount(source, target)) || !(await renameInto(workshop, source, target))) {
    await requireRemovable(source);
    await copyInto(workshop, source, target, { recursive: true, moving: true }, source);
  }
  root.changed(source, false);
}
