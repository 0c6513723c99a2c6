import { parseUrl, percentEncode, type UrlParts } from '@sabrewing/http-utils';
import { OAuth1Error } from './errors.js';
import type { Pair } from './parameters.js';

let last: { origin: string; encoded: string } | undefined;

/** In lower case, without a user or a default port (RFC 5849 §3.4.1.2). */
function encodeOrigin(origin: string): string {
  if (last?.origin !== origin) {
    const url = parseUrl(origin);
    if (!url || !/^https?:/i.test(origin)) {
      throw new OAuth1Error('INVALID_REQUEST', 'OAuth signs the whole URL, which must start with http:// or https://');
    }
    last = { origin, encoded: percentEncode(url.origin) };
  }
  return last.encoded;
}

function byNameThenValue(one: Pair, other: Pair): number {
  const part = one[0] === other[0] ? 1 : 0;
  return one[part] < other[part] ? -1 : one[part] > other[part] ? 1 : 0;
}

const encodeAgain = (encoded: string): string => (encoded.includes('%') ? encoded.replaceAll('%', '%25') : encoded);

/** The signature base string (§3.4.1.1). It sorts `pairs`, which must hold those of the query too. */
export function baseStringOf(method: string, { origin, path }: UrlParts, pairs: Pair[]): string {
  let text = `${percentEncode(method.toUpperCase())}&${encodeOrigin(origin)}${percentEncode(path || '/')}`;
  let joint = '&';
  for (const [name, value] of pairs.sort(byNameThenValue)) {
    if (name === 'oauth_signature') continue;
    text += `${joint}${encodeAgain(name)}%3D${encodeAgain(value)}`;
    joint = '%26';
  }
  return text;
}

/** A base string for people to read. */
export function withoutPassword(baseString: string): string {
  return baseString.replace(/(?<=(?:&|%26)x_auth_password%3D).*?(?=%26|$)/g, '[hidden]');
}
