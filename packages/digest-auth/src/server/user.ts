import { isHashOf, sameDigest } from '../algorithm.js';
import { computeHa1, computeResponse } from '../digest.js';
import type { Credentials } from './credentials.js';
import type { DigestAuthenticatorOptions } from './options.js';

/** The user whose secret gives the digest or, without `ha1`, the name that was tried and why it failed. */
export type Match = { name: string; ha1: string } | Mismatch;

interface Mismatch {
  name: string;
  ha1?: undefined;
  reason: string;
  /** The user is known, but no password could have matched what `lookUp` gave. */
  isUnusable: boolean;
}

/** Checks the digest. An unknown user costs the same work as a known one. */
export async function matchUser(
  { realm, lookUp, resolveUserhash }: DigestAuthenticatorOptions,
  credentials: Credentials,
  method: string,
  bodyHash: string | undefined,
): Promise<Match> {
  const algorithm = credentials.algorithm.hash;
  const { username, userhash } = credentials;
  const claimed = (userhash && (await resolveUserhash?.(username.toLowerCase(), algorithm))) || username;
  // Windows puts DOMAIN\ before the name, and its digest may cover the name with or without that.
  const bare = claimed.slice(claimed.indexOf('\\') + 1);
  let [reason, isUnusable] = ['The user is unknown', false];
  for (const name of new Set([claimed, bare])) {
    const secret = await lookUp(name, algorithm);
    const password = secret && 'password' in secret ? secret.password : undefined;
    const stored = secret && 'ha1' in secret ? secret.ha1 : undefined;
    const usable = typeof password === 'string' || (typeof stored === 'string' && isHashOf(algorithm, stored));
    if (secret) reason = usable ? 'The password is wrong' : `lookUp gave neither a password nor an ${algorithm} ha1`;
    if (secret) isUnusable = !usable;
    for (const spelling of new Set([name, claimed])) {
      const computed = computeHa1({ name: spelling, realm, algorithm, password: password ?? '' });
      const ha1 = typeof password === 'string' ? computed : (stored?.toLowerCase() ?? computed);
      const right = sameDigest(computeResponse(credentials, ha1, method, bodyHash), credentials.response);
      if (right && usable) return { name, ha1 };
    }
  }
  return { name: bare, reason, isUnusable };
}
