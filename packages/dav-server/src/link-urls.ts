import { SCRATCH_PREFIX } from './paths.js';

/** Share links are `/.sabrewing-link/TOKEN/`, below the share's root. */
export const LINK_FOLDER: string = `${SCRATCH_PREFIX}link`;

const TOKEN_IN_URL = /(sabrewing-link(?:\/|%2f)+)[^/?#]+/gi;

/** A URL or its path, with the token of any share link in it made `***`. Use it on what goes into a log. */
export function hideLinkToken(url: string): string {
  if (!url.includes('%') && !/sabrewing-link/i.test(url)) return url;
  // A client may escape letters that need no escape.
  const plain = url.includes('%')
    ? url.replace(/%(?:2d|[46][1-9a-f]|[57][\da])/gi, (escaped) => decodeURIComponent(escaped))
    : url;
  const hidden = plain.replace(TOKEN_IN_URL, '$1***');
  return hidden === plain ? url : hidden;
}
