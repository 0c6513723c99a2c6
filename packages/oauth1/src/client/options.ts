import { createPrivateKey, type KeyLike, KeyObject } from 'node:crypto';
import { checkOption, OAuth1Error } from '../errors.js';
import type { OAuth1Parameters } from '../parameters.js';
import {
  type OAuth1BodyHash,
  type OAuth1Keys,
  type OAuth1SignatureMethod,
  type OAuth1SignatureMethodName,
  sharedKeyOf,
} from '../signature-method.js';

/** Who signs, and how. */
export interface OAuth1Options {
  consumerKey: string;
  /** For HMAC and PLAINTEXT. */
  consumerSecret?: string | undefined;
  /** For RSA: PEM, or a `KeyObject`. */
  privateKey?: KeyLike | undefined;
  /** An empty one is sent as `oauth_token=""`. An absent one is not sent. */
  token?: string | undefined;
  tokenSecret?: string | undefined;
  /** HMAC-SHA1 by default. */
  signatureMethod?: OAuth1SignatureMethodName | OAuth1SignatureMethod | undefined;
  /** Where the protocol parameters go. The header by default. */
  placement?: 'header' | 'query' | 'body' | undefined;
  /** Goes in the header only, and is never signed. */
  realm?: string | undefined;
  callback?: string | undefined;
  verifier?: string | undefined;
  /** `1.0` by default. `false` leaves `oauth_version` out. */
  version?: string | false | undefined;
  /** Adds `oauth_body_hash` to every request but forms. `true` uses the signature method's hash function. */
  bodyHash?: boolean | OAuth1BodyHash | undefined;
  /** More parameters, which are signed and sent with the protocol's own. */
  parameters?: OAuth1Parameters | undefined;
  /** Whose fields are signed: a URL-encoded `form` (the default), also a `multipart` one's text fields, or `none`. */
  signFields?: 'form' | 'multipart' | 'none' | undefined;
  /** Allows PLAINTEXT and xAuth without TLS. */
  allowInsecure?: boolean | undefined;
  /** Hears each signature base string, for debugging. An xAuth password in it is hidden. */
  onBaseString?: ((baseString: string) => void) | undefined;
  /** Makes a nonce. */
  nonce?: (() => string) | undefined;
  /** The clock, in milliseconds. */
  now?: (() => number) | undefined;
}

function readPrivateKey(key: KeyLike): KeyObject {
  try {
    return key instanceof KeyObject ? key : createPrivateKey(key);
  } catch (cause) {
    const advice = 'Give the text of a PEM file, or the result of createPrivateKey() for a key with a passphrase';
    throw new OAuth1Error('INVALID_OPTION', `privateKey cannot be read. ${advice}`, { cause });
  }
}

/** Checks the options, and prepares their keys once. */
export function keysOf(options: OAuth1Options): OAuth1Keys {
  const { consumerKey, signatureMethod = 'HMAC-SHA1', placement = 'header', signFields = 'form', bodyHash } = options;
  checkOption(typeof consumerKey === 'string' && consumerKey !== '', 'consumerKey is missing');
  checkOption(['header', 'query', 'body'].includes(placement), 'placement must be header, query or body');
  checkOption(['form', 'multipart', 'none'].includes(signFields), 'signFields must be form, multipart or none');
  checkOption(
    !bodyHash || /^(?:true|sha(?:1|256|512))$/.test(`${bodyHash}`),
    'bodyHash must be true, sha1, sha256 or sha512',
  );
  checkOption(!/\p{Control}/u.test(options.realm ?? ''), 'realm cannot hold a line break or control character');
  const sharedKey = sharedKeyOf(options.consumerSecret, options.tokenSecret);
  const rsaKey = options.privateKey ? readPrivateKey(options.privateKey) : undefined;
  if (typeof signatureMethod === 'string' && signatureMethod.startsWith('RSA')) {
    const usable = rsaKey?.type === 'private' && rsaKey.asymmetricKeyType === 'rsa';
    checkOption(usable, `${signatureMethod} needs a private RSA key as privateKey`);
  } else if (typeof signatureMethod === 'string') {
    checkOption(sharedKey !== undefined, `${signatureMethod} needs a consumerSecret, which may be empty`);
  }
  return { sharedKey, rsaKey };
}

export function requireTls(url: string, what: string, { allowInsecure }: Pick<OAuth1Options, 'allowInsecure'>): void {
  if (allowInsecure || /^https:/i.test(url)) return;
  throw new OAuth1Error('TLS_REQUIRED', `${what} sends secrets as they are. Use https, or set allowInsecure`);
}
