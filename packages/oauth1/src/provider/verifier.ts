import { createHash } from 'node:crypto';
import { createMessageKey, type HttpRequest } from '@sabrewing/http-messages';
import { withoutPassword } from '../base-string.js';
import { isSignedBy, sharedKeyOf } from '../signature-method.js';
import { fail } from './answers.js';
import {
  checkBodyHash,
  checkCallback,
  checkParameters,
  checkTimestamp,
  checkToken,
  MODES,
  type OAuth1Mode,
} from './checks.js';
import type { OAuth1Consumer, Settings } from './options.js';
import { BUSY, type OAuth1Failure, type Refusal } from './problem.js';
import type { Received, Unreadable } from './received.js';
import type { OAuth1Token } from './token-store.js';

/** A request whose signature holds, and that was not seen before. */
export interface OAuth1Success {
  readonly ok: true;
  readonly consumerKey: string;
  readonly consumer: OAuth1Consumer;
  /** There in the modes that take a token. */
  readonly token: OAuth1Token | undefined;
  /** All that was signed: from the header, the query and the form. */
  readonly parameters: URLSearchParams;
  /** The request to go on with, since its body may have been read. */
  readonly request: HttpRequest;
}

/** What `provider.verify` makes of a request. */
export type OAuth1Verification = OAuth1Success | OAuth1Failure;

export type Verifier = (
  received: Received | Unreadable,
  mode: OAuth1Mode,
  required?: readonly string[],
) => Promise<OAuth1Verification>;

export function createVerifier(settings: Settings): Verifier {
  // Marks the request that we hand back, so that checking that one again is no replay.
  const claimedKey = createMessageKey<string>('claimed OAuth nonce');

  /** Finds who signed. The state of the consumer and token is told only to a caller who has their secrets. */
  async function checkSignature(
    { parameters, baseString }: Received,
    mode: OAuth1Mode,
  ): Promise<Pick<OAuth1Success, 'consumerKey' | 'consumer' | 'token'> | Refusal> {
    const get = (name: string): string => parameters.get(name) ?? '';
    const method = settings.methods.get(get('oauth_signature_method'));
    if (!method)
      return { problem: 'signature_method_rejected', advice: `Use ${[...settings.methods.keys()].join(', ')}` };
    const consumerKey = get('oauth_consumer_key');
    const consumer = await settings.lookUpConsumer(consumerKey);
    if (!consumer) return { problem: 'consumer_key_unknown', advice: 'The consumer key is unknown' };
    const { kind } = MODES[mode];
    const token = kind && (await settings.tokenStore.get(get('oauth_token')));
    if (kind && (token?.kind !== kind || token.consumerKey !== consumerKey)) {
      return { problem: 'token_rejected', advice: `This consumer has no such ${kind} token` };
    }
    const rsaKey = consumer.publicKey || undefined;
    // Beside a public key, an empty secret is a blank column, and anybody could sign with it.
    const secret = rsaKey && consumer.secret === '' ? undefined : consumer.secret;
    const keys = { sharedKey: sharedKeyOf(secret, token?.secret), rsaKey };
    if (!isSignedBy(method, baseString, get('oauth_signature'), keys)) {
      return { problem: 'signature_invalid', advice: 'The signature does not fit the request' };
    }
    if (consumer.disabled) return { problem: 'consumer_key_refused', advice: 'The consumer is disabled' };
    const refusal =
      (token && checkToken(token, get('oauth_verifier'), settings)) ??
      (mode === 'request-token' ? checkCallback(get('oauth_callback'), consumer) : undefined);
    return refusal ?? { consumerKey, consumer, token };
  }

  async function claimNonce(request: HttpRequest, parameters: URLSearchParams): Promise<HttpRequest | Refusal> {
    if (!parameters.has('oauth_nonce')) return request;
    // RFC 5849 §3.3: a nonce is unique among the requests that share the other three.
    const parts = ['consumer_key', 'token', 'timestamp', 'nonce'].map((name) => parameters.get(`oauth_${name}`) ?? '');
    const key = createHash('sha256').update(JSON.stringify(parts)).digest('base64url');
    if (request.attached(claimedKey) === key) return request;
    // The window may close during a slow body or a slow claim, and by then the store has forgotten the first use.
    const timestamp = parameters.get('oauth_timestamp') ?? '';
    const late = checkTimestamp(timestamp, settings);
    if (late) return late;
    const verdict = await settings.replayStore.claim(key, 1, Number(timestamp) * 1000 + settings.timestampWindow);
    if (verdict === 'claimed') return checkTimestamp(timestamp, settings) ?? request.attach(claimedKey, key);
    return verdict === 'full' ? BUSY : { problem: 'nonce_used', advice: 'The nonce was used before' };
  }

  return async (received, mode, required = []) => {
    if ('refusal' in received) return fail(settings, received.refusal, received);
    const { parameters, baseString } = received;
    let { request } = received;
    const refuse = (refusal: Refusal): OAuth1Failure => {
      const consumerKey = parameters.get('oauth_consumer_key')?.replace(/\p{Control}/gu, '');
      return fail(settings, refusal, { request, consumerKey, baseString: withoutPassword(baseString) });
    };

    const signer = checkParameters(received, settings, mode, required) ?? (await checkSignature(received, mode));
    if ('problem' in signer) return refuse(signer);
    const bodyHash = parameters.get('oauth_body_hash');
    if (bodyHash !== null) {
      const checked = await checkBodyHash(request, bodyHash, settings.maxBodyBytes);
      if ('problem' in checked) return refuse(checked);
      request = checked;
    }
    const claimed = await claimNonce(request, parameters);
    return 'problem' in claimed ? refuse(claimed) : { ok: true, ...signer, parameters, request: claimed };
  };
}
