import { lstatSync, type Stats } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { CommandError } from '../errors.js';
import { folded, isDownloadPart } from '../transfer/sameness.js';

const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i;

/** Why a name from a server cannot be one file's name in a folder here, if so. */
export function problemWith(name: string, platform: NodeJS.Platform): string | undefined {
  if (name === '' || name === '.' || name === '..' || /[/\0]/.test(name)) return 'that is no file name';
  // It could pose as the part of another file, and be joined to it.
  if (isDownloadPart(name)) return 'that name is reserved for downloads in progress';
  if (platform !== 'win32') return undefined;
  if (/[\\:<>"|?*\p{Control}]/u.test(name)) return 'Windows does not allow a character in that name';
  if (/[. ]$/.test(name)) return 'Windows would drop the end of that name';
  return WINDOWS_DEVICE.test(name) ? 'on Windows that name is a device' : undefined;
}

/** It blocks, since names come one at a time, and a trip to the thread pool for each would set the pace of a second run. */
const look = (path: string): Stats | undefined => lstatSync(path, { throwIfNoEntry: false });

/** A local folder that takes names from a server. None of them can lead out of it, or onto another's file. */
export class LocalFolder {
  readonly #path: string;
  readonly #settle: () => Promise<void>;
  readonly #taken = new Map<string, string[]>();

  /** `settle` waits until the files that were admitted so far have been written. */
  constructor(path: string, settle: () => Promise<void>) {
    this.#path = path;
    this.#settle = settle;
  }

  /** The path for a name, and what is there now. It throws if nothing may be written there. */
  async admit(name: string, isFolder: boolean): Promise<{ path: string; existing: Stats | undefined }> {
    const problem = problemWith(name, process.platform);
    if (problem) throw new CommandError(problem);
    await this.#requireDistinct(name);
    const path = join(this.#path, name);
    const existing = look(path);
    if (existing?.isSymbolicLink()) throw new CommandError('a symbolic link is in the way, and is not followed');
    if (existing && !(isFolder ? existing.isDirectory() : existing.isFile())) {
      throw new CommandError(`something that is not a ${isFolder ? 'folder' : 'regular file'} is in the way`);
    }
    return { path, existing };
  }

  /** Only the disk knows which names are the same to it, so the earlier one is written first. */
  async #requireDistinct(name: string): Promise<void> {
    const twins = this.#taken.get(folded(name)) ?? [];
    if (twins.includes(name)) throw new CommandError('the server lists two entries of that name');
    // NTFS and FAT also know each long name by a short one, such as LONGNA~1.
    const mayBeShort = /~\d/.test(name);
    if (twins.length > 0 || mayBeShort) {
      await this.#settle();
      const names = look(join(this.#path, name)) && (await readdir(this.#path));
      const clash = new CommandError(`this disk takes that name for ${twins[0] ?? 'another'}`);
      if (names && !names.includes(name)) throw clash;
      for (const twin of twins) if (names && !names.includes(twin) && look(join(this.#path, twin))) throw clash;
    }
    this.#taken.set(folded(name), [...twins, name]);
  }
}
