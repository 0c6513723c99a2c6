import { parseCredentials, percentDecode, splitUrl } from '@sabrewing/http-utils';
import { parseAlgorithm } from '../algorithm.js';
import type { Exchange } from '../digest.js';

/** A well-formed `Authorization: Digest`. */
export interface Credentials extends Exchange {
  /** Decoded. Under `userhash` it is the hash. */
  readonly username: string;
  readonly userhash: boolean;
  readonly realm: string;
  readonly response: string;
  readonly count: number;
}

const escapeBytes = (bytes: string, pattern: RegExp): string =>
  bytes.replace(pattern, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);

function usernameOf(parameters: Map<string, string>): string | undefined {
  const plain = parameters.get('username');
  const extended = parameters.get('username*');
  // As UTF-8 or, failing that, ISO-8859-1.
  if (extended === undefined) return plain && percentDecode(escapeBytes(plain, /[%\x80-\xff]/g));
  const encoded = /^utf-8'[\w-]*'(.+)$/i.exec(extended)?.[1];
  return plain === undefined && encoded ? percentDecode(encoded) : undefined;
}

/** Reads the header, or says what is wrong with it. What it says never quotes the header. */
export function parseDigestCredentials(header: string): Credentials | string {
  // Windows leaves the backslash of DOMAIN\user unescaped, and no client escapes anything but \ and ".
  const repaired = header.replace(/\\./g, (pair) => (pair === '\\\\' || pair === '\\"' ? pair : `\\${pair}`));
  const parameters = parseCredentials(repaired)?.parameters;
  if (!parameters) return 'The Digest header cannot be parsed';
  const username = usernameOf(parameters);
  if (username === undefined || /\p{Control}/u.test(username)) return 'The header needs one valid username';
  const qop = parameters.get('qop');
  // The npm client `webdav` names the algorithm of the last challenge, but always computes MD5. The length tells.
  const named = parameters.get('algorithm');
  const mislabelled = named?.toUpperCase() === 'SHA-256' && parameters.get('response')?.length === 32;
  const algorithm = parseAlgorithm(mislabelled ? 'MD5' : named);
  if (!algorithm) return 'The algorithm is unknown';
  const required = ['realm', 'nonce', 'uri', 'response', ...(qop === undefined ? [] : ['nc', 'cnonce'])];
  const missing = required.find((name) => !parameters.has(name));
  if (missing) return `The header has no ${missing}`;
  if (qop === '' || (algorithm.session && qop === undefined)) return 'The header has no qop';
  const get = (name: string): string => parameters.get(name) ?? '';
  // Without a qop the digest does not cover nc, so it must not count.
  const nc = qop === undefined ? '1' : get('nc');
  const count = /^[0-9a-f]{1,8}$/i.test(nc) ? Number.parseInt(nc, 16) : 0;
  if (count === 0) return 'nc must be a hexadecimal count from 00000001';
  return {
    username,
    userhash: get('userhash').toLowerCase() === 'true',
    realm: get('realm'),
    nonce: get('nonce'),
    uri: get('uri'),
    response: get('response').toLowerCase(),
    cnonce: get('cnonce'),
    algorithm,
    qop,
    nc,
    count,
  };
}

function resourceOf(uri: string): string {
  const { path, query = '' } = splitUrl(escapeBytes(uri, /[ \x80-\xff]/g));
  return JSON.stringify([(path || '/').split('/').map(percentDecode), query]);
}

/** Whether `uri` names the request's resource (RFC 7616 §3.4.6). A proxy may have spelled the path anew. */
export function namesResource(uri: string, url: string): boolean {
  return resourceOf(uri) === resourceOf(url);
}
