import { isDavError } from '../../errors.js';
import type { Vault } from './vault.js';

/** Kept free while an upload arrives, for what has been received and not yet written. */
const MAX_MARGIN = 32 * 2 ** 20;
const TRUST_MS = 1000;

export const isFull = (error: unknown): boolean =>
  isDavError(error) && error.status === 507 && error.condition === '{DAV:}sufficient-disk-space';

/** What may be written to a backend before its free space is looked at again. */
const credits = new WeakMap<Vault, { bytes: number; until: number }>();

/** Only the history on the same disk can make room there. */
async function roomAt(
  { backend: { files } }: Vault,
  path: string,
): Promise<{ used: number; available: number } | undefined> {
  const [own, root] = [await files.space?.(path), await files.space?.('')];
  if (!own || !root) return undefined;
  const total = root.used + root.available;
  return Math.abs(own.used + own.available - total) <= total / 100 ? own : undefined;
}

/**
 * Makes room for the next bytes of an upload to a folder. It goes by what arrives and not by what is announced, or a
 * client could clear the history with a header.
 */
export async function makeRoom(vault: Vault, folder: string, bytes: number): Promise<void> {
  const credit = credits.get(vault) ?? { bytes: 0, until: 0 };
  credits.set(vault, credit);
  credit.bytes -= bytes;
  if (credit.bytes >= 0 && performance.now() < credit.until) return;
  const room = await roomAt(vault, folder);
  if (!room) return;
  const margin = Math.min((room.used + room.available) / 4, MAX_MARGIN);
  const spare = room.available - margin - bytes;
  if (spare < 0) await vault.giveWay(-spare);
  Object.assign(credit, { bytes: spare / 2, until: performance.now() + TRUST_MS });
}

/**
 * Runs a change, and while the disk is too full for it, drops more and more of the history. `needed` gives the least room
 * that the change takes: if all of the history would not make that much, none of it goes.
 */
export async function givingWay(
  vault: Vault,
  folder: string,
  needed: () => Promise<number>,
  change: () => Promise<void>,
): Promise<void> {
  for (let step = 1; ; step = Math.max(step * 2, 2 ** 16)) {
    try {
      return await change();
    } catch (error) {
      const room = isFull(error) && vault.backend.exclusive ? await roomAt(vault, folder) : undefined;
      if (!room) throw error;
      const missing = (await needed()) - room.available;
      if (missing > (await vault.size()) || !(await vault.giveWay(Math.max(missing, step)))) throw error;
    }
  }
}
