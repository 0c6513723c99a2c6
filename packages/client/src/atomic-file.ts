import { open, rename, rm } from 'node:fs/promises';

/** Replaces a file in one step with one that only its owner can read. With `durable`, it survives a power cut. */
export async function writePrivateFile(path: string, content: Uint8Array | string, durable: boolean): Promise<void> {
  const temporary = `${path}.${crypto.randomUUID().slice(0, 8)}.tmp`;
  const file = await open(temporary, 'wx', 0o600);
  try {
    try {
      await file.writeFile(content);
      if (durable) await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
