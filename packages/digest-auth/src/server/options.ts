import type { ReplayStore } from '@sabrewing/http-messages';
import { type DigestAlgorithm, type DigestHash, parseAlgorithm } from '../algorithm.js';
import type { DigestQop } from '../digest.js';
import { DigestAuthError, requireLine } from '../errors.js';

/** What a server knows of a user: the password, or its `computeHa1` for the hash function that was asked for. */
export type DigestSecret = { password: string } | { ha1: string };

/** The options of `createDigestAuthenticator`. */
export interface DigestAuthenticatorOptions {
  realm: string;
  /** Finds a user. `algorithm` never ends in `-sess`: those forms use the same `ha1`. */
  lookUp(name: string, algorithm: DigestHash): DigestSecret | undefined | Promise<DigestSecret | undefined>;
  /** One challenge each, in this order. By default MD5, for clients that know nothing else, then SHA-256. */
  algorithms?: readonly DigestAlgorithm[] | undefined;
  /** `auth` by default. `auth-int` has the body read into memory. */
  qop?: DigestQop | readonly DigestQop[] | undefined;
  /** Also accepts answers without a qop. They have no count, so each nonce serves one request. */
  allowRfc2069?: boolean | undefined;
  /** Gives the name that has this `computeUserhash`. With it, clients are invited to hide their names. */
  resolveUserhash?:
    | ((userhash: string, algorithm: DigestHash) => string | undefined | Promise<string | undefined>)
    | undefined;
  /** Signs the nonces: 16 bytes or more. Random by default. Several nodes share this and the `replayStore`. */
  secret?: string | Uint8Array | undefined;
  /** In memory by default. Only a caller with the right password ever adds to it. */
  replayStore?: ReplayStore | undefined;
  /** In milliseconds. Five minutes by default. */
  nonceLifetime?: number | undefined;
  /** Where clients see `request.baseUrl`, if a proxy changes the prefix. */
  publicUrl?: string | undefined;
  /** The largest body under `auth-int`. 16 MiB by default. */
  maxBodyBytes?: number | undefined;
  /** The clock, in milliseconds. */
  now?: (() => number) | undefined;
}

export function checkOptions(options: DigestAuthenticatorOptions): void {
  const { algorithms = ['MD5'], qop = 'auth', secret, nonceLifetime = 1, publicUrl } = options;
  const qops = [qop].flat();
  requireLine('realm', options.realm);
  const rules: [boolean, string][] = [
    [typeof options.lookUp === 'function', 'lookUp must be a function'],
    [
      algorithms.length > 0 && algorithms.every((name) => parseAlgorithm(name)?.name === name),
      'algorithms must list MD5, SHA-256, SHA-512-256 or their -sess forms',
    ],
    [qops.length > 0 && qops.every((name) => /^auth(?:-int)?$/.test(name)), 'qop must be auth, auth-int or both'],
    [secret === undefined || Buffer.byteLength(secret) >= 16, 'secret must have 16 bytes or more'],
    [Number.isFinite(nonceLifetime) && nonceLifetime > 0, 'nonceLifetime must be a positive number of milliseconds'],
    [publicUrl === undefined || /^https?:\/\/[^/?#]/i.test(publicUrl), 'publicUrl must be an http or https URL'],
  ];
  const broken = rules.find(([holds]) => !holds);
  if (broken) throw new DigestAuthError('INVALID_OPTION', broken[1]);
}
