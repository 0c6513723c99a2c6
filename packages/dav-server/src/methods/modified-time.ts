import type { Entry } from '../backend/types.js';
import type { MethodContext } from '../core/plugin.js';
import { DavError } from '../errors.js';
import { parseSeconds } from '../properties/update.js';

/** FAT keeps times to two seconds. */
const COARSEST_MS = 2000;

/** The time that `X-OC-Mtime` asks for, if the backend can set times. */
export function askedTime({ request, backend }: MethodContext): number | undefined {
  const header = backend.files.setModified && request.headers.get('x-oc-mtime');
  if (header === undefined) return undefined;
  const time = parseSeconds(header);
  if (time === undefined) throw new DavError(400, 'X-OC-Mtime must be a number of seconds since 1970');
  return time;
}

/** The `X-OC-Mtime` of the answer. Without it, a sync client sets the time in another way. */
export function timeAccepted(asked: number | undefined, entry: Entry | undefined): 'accepted' | null {
  return asked !== undefined && entry && Math.abs(entry.modified - asked) <= COARSEST_MS ? 'accepted' : null;
}

/** As `timeAccepted`, for what has just been put at a path. A look that fails must not fail that change. */
export async function timeAcceptedAt(
  { backend }: MethodContext,
  asked: number | undefined,
  path: string,
): Promise<'accepted' | null> {
  return asked === undefined ? null : timeAccepted(asked, await backend.files.stat(path).catch(() => undefined));
}
