import { createHash } from 'node:crypto';
import type { HttpRequest } from '@sabrewing/http-messages';
import { parseUrl } from '@sabrewing/http-utils';
import { isForm } from '../parameters.js';
import { sameSecret } from '../signature-method.js';
import type { OAuth1Consumer, Settings } from './options.js';
import { absent, type Refusal, rejected } from './problem.js';
import { buffer, type Received } from './received.js';
import type { OAuth1Token } from './token-store.js';

/** What a request is for, which decides the parameters and the kind of token that it needs. */
export type OAuth1Mode = 'resource' | 'two-legged' | 'request-token' | 'access-token' | 'xauth';

export const MODES: Record<OAuth1Mode, { needs: string[]; kind?: OAuth1Token['kind'] }> = {
  resource: { needs: ['oauth_token'], kind: 'access' },
  'two-legged': { needs: [] },
  'request-token': { needs: ['oauth_callback'] },
  'access-token': { needs: ['oauth_token', 'oauth_verifier'], kind: 'request' },
  xauth: { needs: ['x_auth_username', 'x_auth_mode'] },
};

/** What can be checked without looking anything up. */
export function checkParameters(
  { request, parameters, secure }: Received,
  settings: Settings,
  mode: OAuth1Mode,
  required: readonly string[],
): Refusal | undefined {
  const plaintext = parameters.get('oauth_signature_method') === 'PLAINTEXT';
  // RFC 5849 §3.1: PLAINTEXT may do without both.
  const timed = !plaintext || parameters.has('oauth_timestamp') || parameters.has('oauth_nonce');
  const form = isForm(request.headers.get('content-type'));
  const missing = [
    ...['oauth_consumer_key', 'oauth_signature_method', 'oauth_signature', ...MODES[mode].needs, ...required],
    ...(timed ? ['oauth_timestamp', 'oauth_nonce'] : []),
    ...(settings.requireBodyHash && !form && request.body.length !== 0 ? ['oauth_body_hash'] : []),
  ].filter((name) => !parameters.get(name));
  if (mode === 'xauth' && !parameters.has('x_auth_password')) missing.push('x_auth_password');
  if (missing.length > 0) return absent(missing);

  if ((parameters.get('oauth_version') ?? '1.0') !== '1.0') {
    const details = { oauth_acceptable_versions: '1.0-1.0' };
    return { problem: 'version_rejected', advice: 'oauth_version must be 1.0', details };
  }
  if (!secure && !settings.allowInsecure) {
    if (plaintext) return { problem: 'signature_method_rejected', advice: 'PLAINTEXT needs TLS' };
    if (mode === 'xauth') return rejected('x_auth_password', 'xAuth needs TLS');
  }
  if (mode === 'xauth' && parameters.get('x_auth_mode') !== 'client_auth') {
    return rejected('x_auth_mode', 'x_auth_mode must be client_auth');
  }
  if (!MODES[mode].kind && parameters.get('oauth_token')) return rejected('oauth_token', 'This request takes no token');
  // Otherwise a signed request could have its body swapped for an empty form.
  if (form && parameters.has('oauth_body_hash')) return rejected('oauth_body_hash', 'A form takes no body hash');
  // Databases refuse some of these, and logs can be forged with others.
  const unprintable = ['oauth_consumer_key', 'oauth_token'].find((name) =>
    /\p{Control}/u.test(parameters.get(name) ?? ''),
  );
  if (unprintable) return rejected(unprintable, `${unprintable} holds a control character`);
  return timed ? checkTimestamp(parameters.get('oauth_timestamp') ?? '', settings) : undefined;
}

export function checkTimestamp(text: string, { now, timestampWindow }: Settings): Refusal | undefined {
  if (!/^\d{1,15}$/.test(text)) return rejected('oauth_timestamp', 'oauth_timestamp must be a whole number of seconds');
  const time = now();
  if (Math.abs(Number(text) * 1000 - time) < timestampWindow) return undefined;
  const range = `${Math.floor((time - timestampWindow) / 1000) + 1}-${Math.ceil((time + timestampWindow) / 1000) - 1}`;
  const details = { oauth_acceptable_timestamps: range };
  return { problem: 'timestamp_refused', advice: "The timestamp is too far from the server's clock", details };
}

export function hasExpired({ expiresAt }: OAuth1Token, { now }: Settings): boolean {
  return typeof expiresAt === 'number' && expiresAt <= now();
}

export function checkToken(token: OAuth1Token, verifier: string | null, settings: Settings): Refusal | undefined {
  if (hasExpired(token, settings)) return { problem: 'token_expired', advice: 'The token has expired' };
  if (token.kind === 'access') return undefined;
  if (!token.verifier) return { problem: 'permission_unknown', advice: 'The user has not approved the token yet' };
  if (sameSecret(token.verifier, verifier ?? '')) return undefined;
  return { problem: 'verifier_invalid', advice: 'The verifier is wrong' };
}

export function checkCallback(callback: string, { callbacks }: OAuth1Consumer): Refusal | undefined {
  const withoutQuery = (url: string): string => url.split(/[?#]/, 1).join();
  const wellFormed = callback === 'oob' || (callback.length <= 2048 && parseUrl(callback) !== undefined);
  const allowed = callbacks
    ? callbacks.some((known) => withoutQuery(known) === withoutQuery(callback))
    : /^oob$|^https?:\/\//i.test(callback);
  return wellFormed && allowed ? undefined : rejected('oauth_callback', 'This consumer cannot use that callback');
}

// By the length of the base64, since some clients use SHA-1 whatever the signature method. The value is signed.
const BODY_HASHES = new Map([
  [28, 'sha1'],
  [44, 'sha256'],
  [88, 'sha512'],
]);

/** Gives the request to go on with, which holds the body that was checked. */
export async function checkBodyHash(
  request: HttpRequest,
  claimed: string,
  maxBytes: number,
): Promise<HttpRequest | Refusal> {
  const hash = BODY_HASHES.get(claimed.length);
  if (!hash) return rejected('oauth_body_hash', 'The body hash must be SHA-1, SHA-256 or SHA-512 in base64');
  const read = await buffer(request, maxBytes);
  if (
    'problem' in read ||
    createHash(hash)
      .update(await read.bytes())
      .digest('base64') === claimed
  )
    return read;
  return { problem: 'signature_invalid', advice: 'The body does not fit oauth_body_hash' };
}
