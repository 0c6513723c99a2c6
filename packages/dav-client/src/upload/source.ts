import { createHash } from 'node:crypto';
import { realpath, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { fileBody, guessContentType, type HttpBody } from '@sabrewing/http-messages';
import { DavClientError } from '../errors.js';
import type { Place } from '../paths.js';

/** One version of a local file, on its way to one remote file. */
export interface Source {
  size: number;
  modified: Date;
  /** The same for every version that goes from here to there. */
  route: string;
  /** Differs after any change, even one that keeps the size and puts the modified time back. */
  version: string;
  /** The bytes from `start` up to `end`, which is not included. */
  span(start: number, end: number): HttpBody;
  requireUnchanged(): Promise<void>;
}

const digest = (...parts: unknown[]): string =>
  createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 16);

async function examine(file: string) {
  const { size, mtime, mtimeNs, ctimeNs, ino } = await stat(file, { bigint: true });
  return { size: Number(size), modified: mtime, version: digest(size, mtimeNs, ctimeNs, ino) };
}

export async function openSource(given: string | URL, target: Place, contentType: string | undefined): Promise<Source> {
  // It throws a clear error for what is missing, or is no regular file.
  const whole = fileBody(given);
  const type = contentType ?? guessContentType(target.path) ?? whole.type;
  const file = await realpath(given);
  const first = await examine(file);
  return {
    ...first,
    route: digest(hostname(), file, target.url),
    span: (start, end) => fileBody(file, { start, end: Math.max(0, end - 1), type }),
    async requireUnchanged() {
      if ((await examine(file).catch(() => undefined))?.version === first.version) return;
      throw new DavClientError('FILE_CHANGED', target.path, 'the local file changed while it was being sent');
    },
  };
}
