import { areEqual, hasStatus, isPassing, type Member, move, propfind, Refusal, read, request, send } from '../dav.js';
import { nameIn, parentOf, randomHex } from '../dom.js';
import { browserId, forget, remember } from './journal.js';
import { patiently, type Transfer } from './retry.js';

// As `sabrewing put` does it: a part beside the target is filled by PUT and PATCH, and renamed once it is whole.

export const FIRST_CHUNK: number = 4 * 2 ** 20;
const [MIN_CHUNK, MAX_CHUNK] = [256 * 2 ** 10, 64 * 2 ** 20];
const QUICK_MS = 2000;
const TAIL_BYTES = 64 * 1024;
const SUFFIX = '.sabrewing-upload';

const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

export const timeOf = (file: File): Record<string, string> => ({
  'X-OC-Mtime': String(Math.floor(file.lastModified / 1000)),
});

/** FNV-1a in 64 bits. It only tells files apart, and over plain HTTP a page has no SHA-256. */
async function digest(...parts: BlobPart[]): Promise<string> {
  let hash = 0xcbf29ce484222325n;
  for (const byte of await bytesOf(new Blob(parts))) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16).padStart(16, '0');
}

/** Whether what is stored ends, at this size, with the same bytes as the file has there. */
export async function endsAlike(href: string, file: File, size: number): Promise<boolean> {
  const start = Math.max(0, size - TAIL_BYTES);
  return size === 0 || areEqual((await read(href, start, size)).bytes, await bytesOf(file.slice(start, size)));
}

/** How many bytes of the file a part holds, or 0. A server that crashed may have kept the size but not the end. */
async function soundLength(part: string, file: File): Promise<number> {
  const [{ size } = { size: 0 }] = await propfind(part, '0');
  return size <= file.size && (await endsAlike(part, file, size)) ? size : 0;
}

export const discard = (part: string): Promise<unknown> => request('DELETE', part, {}, [404]);

/** Takes over the longest earlier part of this version of the file, by renaming it, and removes the others. */
async function takeOver(part: string, route: string, version: string): Promise<void> {
  const earlier = (await propfind(parentOf(part), '1'))
    .filter(({ href, folder }) => !folder && href.endsWith(SUFFIX) && nameIn(href).startsWith(route))
    .sort((a, b) => b.size - a.size);
  const best = earlier.find(({ href }) => nameIn(href).startsWith(version));
  for (const other of earlier) if (other !== best) await discard(other.href).catch(() => {});
  if (best && nameIn(best.href) !== nameIn(part))
    await move(best.href, part).catch((error) => (isPassing(error) ? Promise.reject(error) : undefined));
}

async function fill(transfer: Transfer, part: string): Promise<void> {
  const { file, signal, onProgress } = transfer;
  let position = await patiently(transfer, () => soundLength(part, file));
  let [size, maxSize, isLost] = [FIRST_CHUNK, MAX_CHUNK, false];
  while (position < file.size) {
    await patiently(transfer, async () => {
      if (isLost) position = await soundLength(part, file);
      onProgress(position);
      if (position === file.size) return;
      const [start, end, began] = [position, Math.min(position + size, file.size), performance.now()];
      const patch = {
        'Content-Type': 'application/x-sabredav-partialupdate',
        'X-Update-Range': `bytes=${start}-${end - 1}`,
      };
      const headers = { ...(start > 0 && patch), ...(end === file.size && timeOf(file)) };
      try {
        await send(start > 0 ? 'PATCH' : 'PUT', part, file.slice(start, end), headers, signal, (sent) =>
          onProgress(start + sent),
        );
        [position, isLost] = [end, false];
        if (performance.now() - began < QUICK_MS) size = Math.min(size * 2, maxSize);
      } catch (error) {
        const canShrink = size > MIN_CHUNK;
        // Less is lost in the next drop. And a proxy that limits bodies may just hang up.
        [size, isLost] = [Math.max(size / 2, MIN_CHUNK), true];
        if (!hasStatus(error, 413) || !canShrink) throw error;
        maxSize = size;
      }
    });
  }
}

function rename(transfer: Transfer, part: string, replaced: Member | undefined): Promise<unknown> {
  const { href, file } = transfer;
  const condition = replaced?.etag && { If: `<${href}> ([${replaced.etag}])` };
  const headers = { Destination: href, Overwrite: replaced ? 'T' : 'F', ...condition };
  return patiently(transfer, async (isRepeat) => {
    if ((await request('MOVE', part, { headers }, isRepeat ? [404] : [])).ok) return;
    // The first try may have worked, and only its answer been lost.
    if ((await propfind(href, '0'))[0]?.size !== file.size || !(await endsAlike(href, file, file.size)))
      throw new Refusal(404);
  });
}

/** Sends a file so that it can go on later. It gives `false`, having left nothing, where parts are not welcome. */
export async function sendInChunks(transfer: Transfer, replaced: Member | undefined): Promise<boolean> {
  const { file, href, signal } = transfer;
  const route = `v1-${await digest(browserId(), href)}-`;
  const version = `${route}${await digest(`${file.size} ${file.lastModified}`, file.slice(0, 4096), file.slice(-4096))}-`;
  const part = `${parentOf(href)}${version}${randomHex(4)}${SUFFIX}`;
  try {
    await patiently(transfer, () => takeOver(part, route, version));
    remember({ href, part, size: file.size });
    await fill(transfer, part);
    await rename(transfer, part, replaced);
    forget(href);
    return true;
  } catch (error) {
    if (!signal.aborted && (isPassing(error) || hasStatus(error, 401, 423, 500)))
      throw new Error(`${(error as Refusal).message} Upload it again, and it goes on where it stopped.`);
    await discard(part).then(
      () => forget(href),
      () => {},
    );
    if (hasStatus(error, 400, 403, 405, 415, 501)) return false;
    throw error;
  }
}
