import type { KeyLike } from 'node:crypto';
import { createMemoryReplayStore, type ReplayStore } from '@sabrewing/http-messages';
import { formatChallenge, parseUrl } from '@sabrewing/http-utils';
import { checkOption } from '../errors.js';
import { bytesOf } from '../parameters.js';
import { randomToken } from '../random.js';
import {
  BUILT_IN,
  type OAuth1SignatureMethod,
  type OAuth1SignatureMethodName,
  resolveMethod,
} from '../signature-method.js';
import type { OAuth1Failure } from './problem.js';
import { createMemoryTokenStore, type OAuth1TokenStore } from './token-store.js';

/** An application that is registered with the provider. */
export interface OAuth1Consumer {
  /** For HMAC and PLAINTEXT. Beside a `publicKey`, an empty one counts as none. */
  readonly secret?: string | undefined;
  /** For RSA: a public key or certificate in PEM, or a `KeyObject`. */
  readonly publicKey?: KeyLike | undefined;
  readonly disabled?: boolean | undefined;
  /** The callbacks that it may use, with any query, and `oob` if that is allowed. By default any http(s) URL or `oob`. */
  readonly callbacks?: readonly string[] | undefined;
}

/** The options of `createOAuth1Provider`. Times are in milliseconds. */
export interface OAuth1ProviderOptions {
  lookUpConsumer(consumerKey: string): OAuth1Consumer | undefined | Promise<OAuth1Consumer | undefined>;
  realm?: string | undefined;
  /** In memory by default. */
  tokenStore?: OAuth1TokenStore | undefined;
  /** In memory by default. Only a request whose signature holds ever adds to it. */
  replayStore?: ReplayStore | undefined;
  /** All the built-in ones by default. */
  signatureMethods?: readonly (OAuth1SignatureMethodName | OAuth1SignatureMethod)[] | undefined;
  /** Lets the authenticator accept requests without a token. Their identity's name is the consumer key. */
  allowTwoLegged?: boolean | undefined;
  /** Switches xAuth on. Gives the user's name if the password is right and this consumer may use xAuth. */
  checkPassword?:
    | ((login: {
        username: string;
        password: string;
        consumerKey: string;
      }) => string | undefined | Promise<string | undefined>)
    | undefined;
  /** Allows PLAINTEXT and xAuth without TLS. */
  allowInsecure?: boolean | undefined;
  /** Refuses a body that is neither a form nor covered by `oauth_body_hash`. */
  requireBodyHash?: boolean | undefined;
  /** Where clients see `request.baseUrl`, if a proxy changes the scheme, host or prefix. */
  publicUrl?: string | undefined;
  /** Hears of each refusal, with the base string that was expected. */
  onFailure?: ((failure: OAuth1Failure) => void) | undefined;
  /** How far a timestamp may be from our clock, either way. Five minutes by default. */
  timestampWindow?: number | undefined;
  /** Ten minutes by default. */
  requestTokenLifetime?: number | undefined;
  /** Unlimited by default. */
  accessTokenLifetime?: number | undefined;
  /** The largest URL-encoded form. 1 MiB by default. */
  maxFormBytes?: number | undefined;
  /** The most fields in such a form. 1,000 by default. */
  maxFormFields?: number | undefined;
  /** The largest body under `oauth_body_hash`. 16 MiB by default. */
  maxBodyBytes?: number | undefined;
  /** Makes tokens, secrets and verifiers. */
  generateToken?: (() => string) | undefined;
  now?: (() => number) | undefined;
}

const DEFAULTS = {
  timestampWindow: 300_000,
  requestTokenLifetime: 600_000,
  accessTokenLifetime: Number.POSITIVE_INFINITY as number,
  maxFormBytes: (1024 * 1024) as number,
  maxFormFields: 1000,
  maxBodyBytes: (16 * 1024 * 1024) as number,
};

type Limits = typeof DEFAULTS;

/** The options with their defaults. */
export interface Settings extends Omit<OAuth1ProviderOptions, keyof Limits>, Limits {
  tokenStore: OAuth1TokenStore;
  replayStore: ReplayStore;
  methods: Map<string, OAuth1SignatureMethod>;
  generateToken(): string;
  now(): number;
  challenge(problem?: string): string;
}

export function settingsOf(options: OAuth1ProviderOptions): Settings {
  const { now = Date.now, realm = '', publicUrl } = options;
  checkOption(typeof options.lookUpConsumer === 'function', 'lookUpConsumer must be a function');
  checkOption(!/\p{Control}/u.test(realm), 'realm cannot hold a line break or control character');
  const isWeb = publicUrl === undefined || (/^https?:\/\//i.test(publicUrl) && parseUrl(publicUrl) !== undefined);
  checkOption(isWeb, 'publicUrl must be an http or https URL');
  const methods = (options.signatureMethods ?? BUILT_IN).map(resolveMethod);
  checkOption(methods.length > 0, 'signatureMethods is empty');
  const limits = { ...DEFAULTS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) {
    limits[name] = options[name] ?? limits[name];
    checkOption(typeof limits[name] === 'number' && limits[name] > 0, `${name} must be a positive number`);
  }
  return {
    ...options,
    ...limits,
    now,
    tokenStore: options.tokenStore ?? createMemoryTokenStore({ now }),
    replayStore: options.replayStore ?? createMemoryReplayStore({ now }),
    methods: new Map(methods.map((method) => [method.name, method])),
    generateToken: options.generateToken ?? randomToken,
    challenge: (problem) =>
      formatChallenge({ scheme: 'OAuth', parameters: { realm: bytesOf(realm), oauth_problem: problem } }),
  };
}
