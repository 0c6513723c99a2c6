import { open, readlink, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { codeOf } from './errors.js';

/** The file to replace so that a link stays a link, even one whose target is not there yet. */
export async function followLinks(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    const target = codeOf(error) === 'ENOENT' && (await readlink(path).catch(() => undefined));
    // A link to an open pipe, such as /dev/stdout, leads to no name but can be opened.
    if (!target || (await stat(path).catch(() => undefined))) return resolve(path);
    return followLinks(resolve(await realpath(dirname(path)), target));
  }
}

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
