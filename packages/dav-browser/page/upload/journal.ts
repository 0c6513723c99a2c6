import { randomHex } from '../dom.js';

// What this browser remembers of its uploads. It is only a reminder: the name of a part is all that resuming needs.

const PREFIX = 'sabrewing-upload-1 ';
const BROWSER = 'sabrewing-browser';

export interface Unfinished {
  /** The hrefs of the file that it is to become, and of the part. */
  href: string;
  part: string;
  size: number;
}

/** Storage can be forbidden, full, or hold something else. */
function quietly<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Stands where `sabrewing put` has the host name, so that nobody takes over the part of somebody else. */
export function browserId(): string {
  const id = quietly((storage) => {
    if (!storage.getItem(BROWSER)) storage.setItem(BROWSER, randomHex(8));
    return storage.getItem(BROWSER);
  });
  return id ?? navigator.userAgent;
}

export const remember = (upload: Unfinished): void =>
  quietly((storage) => storage.setItem(PREFIX + upload.href, JSON.stringify(upload)));

export const forget = (href: string): void => quietly((storage) => storage.removeItem(PREFIX + href));

/** Those at and below a folder. */
export function unfinishedIn(folder: string): Unfinished[] {
  const keys = quietly((storage) => Object.keys(storage).filter((key) => key.startsWith(PREFIX + folder))) ?? [];
  return keys.flatMap((key) => quietly((storage): Unfinished => JSON.parse(storage.getItem(key) ?? '')) ?? []);
}
