import { constants } from 'node:os';
import { DavError } from '../../errors.js';

const NO_ROOM = ['ENOSPC', 'EDQUOT', 'EFBIG', 'SQLITE_FULL', 'SQLITE_IOERR_SHMSIZE'];

const TOO_LONG = 'The name or path is too long for the disk';
const UNSUPPORTED = 'The disk cannot do this';

const REFUSALS = new Map<string | undefined, [number, string]>([
  ['EACCES', [403, 'The server has no permission for this on its disk']],
  ['EPERM', [403, 'The server has no permission for this on its disk']],
  ['EROFS', [403, 'The disk is read-only']],
  ['ENAMETOOLONG', [414, TOO_LONG]],
  ['EILSEQ', [400, 'The disk does not allow this name']],
  ['EINVAL', [400, 'The disk does not allow this name or size']],
  ['ENOSYS', [403, UNSUPPORTED]],
  ['ENOTSUP', [403, UNSUPPORTED]],
  ['EXDEV', [403, 'The disk cannot rename this']],
  ['EBUSY', [409, 'The file is in use by another program']],
  ['ETXTBSY', [409, 'The file is in use by another program']],
  ['EMFILE', [503, 'The server has too many files open']],
  ['ENFILE', [503, 'The server has too many files open']],
  ...['ENOENT', 'ENOTDIR', 'EISDIR', 'EEXIST', 'ENOTEMPTY', 'ELOOP'].map((code): [string, [number, string]] => [
    code,
    [409, 'Another program changed this path during the request'],
  ]),
]);

export function pathTooLong(): DavError {
  return new DavError(414, TOO_LONG);
}

export function codeOf(error: unknown): string | undefined {
  if (!(error instanceof Error) || !('code' in error) || typeof error.code !== 'string') return undefined;
  // Older releases of libuv have no name for it.
  return 'errno' in error && error.errno === -constants.errno.EDQUOT ? 'EDQUOT' : error.code;
}

/** The result of a call whose failure is an answer too. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Whether the disk, or its one fixed owner, does not allow a call of this kind at all. */
export function isUnsupported(error: unknown): boolean {
  return ['EPERM', 'EACCES', 'ENOSYS', 'ENOTSUP'].includes(codeOf(error) ?? '');
}

/** Turns what the disk refused into an answer that holds no path. Any other error comes back as it is. */
export function toDavError(cause: unknown): unknown {
  const code = codeOf(cause);
  if (code !== undefined && NO_ROOM.includes(code)) {
    return new DavError(507, 'There is no room for this on the disk', {
      condition: '{DAV:}sufficient-disk-space',
      cause,
    });
  }
  const refusal = REFUSALS.get(code);
  return refusal ? new DavError(...refusal, { cause }) : cause;
}

/** Runs disk work, and translates its errors. */
export function onDisk<T>(work: Promise<T>): Promise<T> {
  return work.catch((error: unknown) => {
    throw toDavError(error);
  });
}
