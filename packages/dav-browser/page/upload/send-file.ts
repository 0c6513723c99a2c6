import { hasStatus, type Member, propfind, send } from '../dav.js';
import { isDropBox, listing } from '../listing.js';
import { endsAlike, FIRST_CHUNK, sendInChunks, timeOf } from './chunks.js';
import { patiently, type Transfer } from './retry.js';

function sendWhole(transfer: Transfer, replaced: Member | undefined): Promise<void> {
  const { file, href, signal, onProgress } = transfer;
  const headers = { ...timeOf(file), ...(replaced ? { 'If-Match': replaced.etag ?? '*' } : { 'If-None-Match': '*' }) };
  return patiently(transfer, (isRepeat) =>
    send('PUT', href, file, headers, signal, onProgress).catch(async (error) => {
      // The first try may have worked, and only its answer been lost.
      const [there] = isRepeat && hasStatus(error, 412) ? await propfind(href, '0') : [];
      if (there?.size !== file.size || !(await endsAlike(href, file, file.size))) throw error;
    }),
  );
}

/** Tells whether it was sent. What is there is replaced only after a yes, and only if it is still the same. */
export async function sendFile(transfer: Transfer, mayReplace: () => Promise<boolean>): Promise<boolean> {
  // Asked first, so that a large file is not sent in vain.
  const [there] = await patiently(transfer, () => propfind(transfer.href, '0'));
  if (there?.folder) throw new Error('A folder has that name.');
  if (there && !(await mayReplace())) return false;
  try {
    const inChunks = transfer.file.size > FIRST_CHUNK && listing()?.dataset.resumable !== undefined;
    if (!inChunks || !(await sendInChunks(transfer, there))) await sendWhole(transfer, there);
    return true;
  } catch (error) {
    if (!hasStatus(error, 412)) throw error;
    throw new Error(
      isDropBox()
        ? 'That name is already taken. Rename your file, and upload it again.'
        : 'Somebody else changed it meanwhile, so it was left as it is.',
    );
  }
}
