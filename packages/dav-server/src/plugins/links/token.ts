import { createHash, randomBytes } from 'node:crypto';
import type { HttpRequest } from '@sabrewing/http-messages';
import { LINK_FOLDER } from '../../link-urls.js';

/** 192 random bits. Its alphabet survives chat programs, which take `_` and `-` for markup or for the end of a URL. */
export const newToken = (): string => randomBytes(24).toString('hex');

/** A token has too many bits to be guessed, so a quick hash is enough. */
export const hashOf = (token: string): string => createHash('sha256').update(token).digest('hex');

/** What a link is listed and revoked by. It opens nothing. */
export const idOf = (hash: string): string => hash.slice(0, 16);

/** What stands in the place of the token, if the request is for a link at all. */
export function tokenIn(request: HttpRequest): string | undefined {
  if (!request.url.includes('sabrewing')) return undefined;
  try {
    const [first, token = ''] = request.segments;
    return first === LINK_FOLDER ? token : undefined;
  } catch {
    return undefined;
  }
}
