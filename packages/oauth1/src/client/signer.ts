import { createHash } from 'node:crypto';
import { formatChallenge, parseUrl, percentEncode, splitUrl } from '@sabrewing/http-utils';
import { baseStringOf, withoutPassword } from '../base-string.js';
import { checkOption, OAuth1Error } from '../errors.js';
import {
  appendQuery,
  bytesOf,
  encodePairs,
  FORM_TYPE,
  formatPairs,
  isForm,
  type OAuth1Parameters,
  type Pair,
  parsePairs,
} from '../parameters.js';
import { randomToken } from '../random.js';
import { type OAuth1BodyHash, resolveMethod } from '../signature-method.js';
import { keysOf, type OAuth1Options, requireTls } from './options.js';

/** A request to sign. */
export interface OAuth1Request {
  method: string;
  url: string | URL;
  /** Needed for a form, and for `bodyHash`. */
  body?: string | Uint8Array | URLSearchParams | undefined;
  /** The body counts as a form if this says so, or if it is `URLSearchParams`. */
  contentType?: string | undefined;
  /** Signed but not added to the request, such as the text fields of a multipart upload. */
  fields?: OAuth1Parameters | undefined;
}

/** What to send. It fits `fetch(signed.url, signed)`. */
export interface OAuth1SignedRequest {
  method: string;
  url: string;
  /** `Authorization` under header placement, and `Content-Type` if it is known. */
  headers: Record<string, string>;
  body?: string | ReturnType<Uint8Array['slice']>;
  baseString: string;
  signature: string;
  /** The parameters that were added, percent-encoded, with `oauth_signature` last. */
  parameters: readonly (readonly [string, string])[];
}

interface WireRequest extends OAuth1Request {
  url: string;
  body?: string | Uint8Array | undefined;
  /** The origin that the server will see, if `Host` differs from the URL. */
  origin?: string | undefined;
  /** The hash of a body that is not in memory. */
  digest?: string | undefined;
}

export interface WireSigner {
  readonly bodyHash: OAuth1BodyHash | undefined;
  sign(request: WireRequest): OAuth1SignedRequest;
}

/** A redirect may echo the parameters of the last signature. */
function withoutStale(url: string, fresh: readonly Pair[]): string {
  const { origin, path, query } = splitUrl(url);
  if (!query?.includes('oauth_signature=')) return url;
  const names = new Set([...fresh.map(([name]) => name), 'oauth_signature']);
  return `${origin}${path}?${query
    .split('&')
    .filter((field) => !names.has(field.split('=', 1).join()))
    .join('&')}`;
}

function appendFields(body: string | Uint8Array | undefined, pairs: readonly Pair[]): string | Uint8Array {
  if (!body?.length) return formatPairs(pairs);
  const added = `&${formatPairs(pairs)}`;
  return typeof body === 'string' ? body + added : Buffer.concat([body, Buffer.from(added)]);
}

/** No provider takes a protocol parameter twice (RFC 5849 §3.1), nor any name twice or a signed realm in the header. */
function checkNames(fixed: readonly Pair[], inHeader: boolean, hashesBody: boolean): void {
  const taken = new Set(['oauth_timestamp', 'oauth_nonce', 'oauth_signature']);
  if (hashesBody) taken.add('oauth_body_hash');
  if (inHeader) taken.add('realm');
  for (const [name] of fixed) {
    checkOption(!taken.has(name), `parameters cannot hold ${name}, which is repeated or is the signer's to set`);
    if (inHeader || name.startsWith('oauth_')) taken.add(name);
  }
}

/** Signs URLs exactly as they are spelled. All that does not change between requests is encoded once. */
export function createWireSigner(options: OAuth1Options): WireSigner {
  const method = resolveMethod(options.signatureMethod ?? 'HMAC-SHA1');
  const keys = keysOf(options);
  const { placement = 'header', version = '1.0', nonce = randomToken, now = Date.now } = options;
  const realm = options.realm ?? undefined;
  const bodyHash = options.bodyHash === true ? (method.hash ?? 'sha1') : options.bodyHash || undefined;
  const fixed = encodePairs({
    oauth_consumer_key: options.consumerKey,
    oauth_token: options.token,
    oauth_callback: options.callback,
    oauth_verifier: options.verifier,
    oauth_signature_method: method.name,
    oauth_version: version || undefined,
  }).concat(encodePairs(options.parameters));
  checkNames(fixed, placement === 'header', bodyHash !== undefined);
  const scheme = formatChallenge({ scheme: 'OAuth', parameters: { realm: realm && bytesOf(realm) } });
  const quote = ([name, value]: Pair): string => `${name}="${value}"`;
  const header = `${scheme}${realm === undefined ? '' : ','} ${fixed.map(quote).join(', ')}`;

  function sign(request: WireRequest): OAuth1SignedRequest {
    let { url, body, contentType } = request;
    if (method.name === 'PLAINTEXT') requireTls(url, 'PLAINTEXT', options);
    if (placement === 'body') {
      if (/^(?:get|head)$/i.test(request.method) || (body?.length && !isForm(contentType))) {
        throw new OAuth1Error(
          'INVALID_REQUEST',
          'Body placement needs a URL-encoded form or no body, and no GET or HEAD',
        );
      }
      if (!isForm(contentType)) contentType = FORM_TYPE;
    }
    const form = isForm(contentType);
    const own: Pair[] = [
      ['oauth_timestamp', `${Math.floor(now() / 1000)}`],
      ['oauth_nonce', percentEncode(nonce())],
    ];
    if (bodyHash && !form) {
      const digest =
        request.digest ??
        createHash(bodyHash)
          .update(body ?? '')
          .digest('base64');
      own.push(['oauth_body_hash', percentEncode(digest)]);
    }
    const parameters = fixed.concat(own);
    if (placement === 'query') url = withoutStale(url, parameters);

    const parts = splitUrl(url);
    if (request.origin) parts.origin = request.origin;
    let pairs = parameters.concat(parts.query ? parsePairs(parts.query) : []);
    if (form && body && options.signFields !== 'none') pairs = pairs.concat(parsePairs(bytesOf(body)));
    if (request.fields) pairs = pairs.concat(encodePairs(request.fields));
    const baseString = baseStringOf(request.method, parts, pairs);
    options.onBaseString?.(withoutPassword(baseString));
    const signature = method.sign(baseString, keys);
    if (typeof signature !== 'string') throw new OAuth1Error('INVALID_OPTION', 'sign() must return a string at once');
    const signed: Pair = ['oauth_signature', percentEncode(signature)];
    parameters.push(signed);

    const headers: Record<string, string> = {};
    if (contentType) headers['Content-Type'] = contentType;
    if (placement === 'query') url = appendQuery(url, parameters);
    else if (placement === 'body') body = appendFields(body, parameters);
    else headers.Authorization = `${own.reduce((text, pair) => `${text}, ${quote(pair)}`, header)}, ${quote(signed)}`;
    const result = { method: request.method, url, headers, baseString, signature, parameters };
    // The bytes are the caller's own, which only on a SharedArrayBuffer would not fit fetch.
    return Object.assign(result, { body } as Pick<OAuth1SignedRequest, 'body'>);
  }

  return { bodyHash, sign };
}

// What a WHATWG client such as fetch would respell before sending: other characters, and dot segments.
const UNSETTLED = /[^\w!$%&()*+,./:;=?@[\]~-]|\/(?:\.|%2e)/i;

/** Gives a function that signs requests for any client: method, URL and body in; header, URL and body out. */
export function createOAuth1Signer(options: OAuth1Options): (request: OAuth1Request) => OAuth1SignedRequest {
  const { sign } = createWireSigner(options);
  return ({ method, url, body, contentType, fields }) => {
    const text = String(url);
    const settled = UNSETTLED.test(text) ? (parseUrl(text)?.href ?? text) : text;
    return body instanceof URLSearchParams
      ? sign({ method, url: settled, body: body.toString(), contentType: contentType ?? FORM_TYPE, fields })
      : sign({ method, url: settled, body, contentType, fields });
  };
}
