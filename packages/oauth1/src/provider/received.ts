import { type HttpRequest, isHttpMessageError, publicUrlOf } from '@sabrewing/http-messages';
import { parseCredentials, percentDecode, splitUrl } from '@sabrewing/http-utils';
import { baseStringOf } from '../base-string.js';
import { isOAuth1Error } from '../errors.js';
import { bytesOf, isForm, type Pair, parsePairs, respell } from '../parameters.js';
import type { Settings } from './options.js';
import { type Refusal, rejected } from './problem.js';

/** The signed parts of a request. */
export interface Received {
  request: HttpRequest;
  /** Decoded, from the header, the query and the form. */
  parameters: URLSearchParams;
  baseString: string;
  secure: boolean;
}

/** A request that could not be taken apart. */
export interface Unreadable {
  request: HttpRequest;
  refusal: Refusal;
}

const isOAuthHeader = (request: HttpRequest): boolean =>
  /^oauth(?:[ \t]|$)/i.test(request.headers.get('authorization') ?? '');

// Not any oauth_ name: the page that asks the user has an oauth_token, and is not signed.
export const isSigned = (parameters: { has(name: string): boolean }): boolean =>
  parameters.has('oauth_consumer_key') || parameters.has('oauth_signature');

/** Whether a request is OAuth's, as far as that shows without reading its body. */
export function usesOAuth(request: HttpRequest, { maxFormBytes }: Settings): 'yes' | 'no' | 'see-form' {
  const { headers, body, query } = request;
  if (isOAuthHeader(request) || isSigned(query)) return 'yes';
  const readable = isForm(headers.get('content-type')) && (body.length ?? 0) <= maxFormBytes;
  return readable && !headers.has('authorization') ? 'see-form' : 'no';
}

/** A copy of the request whose body is in memory. */
export async function buffer(request: HttpRequest, maxBytes: number): Promise<HttpRequest | Refusal> {
  try {
    return request.with({ body: await request.bytes({ maxBytes }), headers: request.headers });
  } catch (error) {
    if (!isHttpMessageError(error) || !error.status) throw error;
    return { problem: 'parameter_rejected', advice: error.message, status: error.status };
  }
}

function headerPairs(request: HttpRequest): Pair[] | undefined {
  if (!isOAuthHeader(request)) return [];
  const credentials = parseCredentials(request.headers.get('authorization'), { keepCase: true });
  if (!credentials || credentials.token68 !== undefined) return undefined;
  return [...credentials.parameters]
    .filter(([name]) => name.toLowerCase() !== 'realm')
    .map(([name, value]) => [respell(name), respell(value)]);
}

/** Collects the parameters (RFC 5849 §3.4.1.3.1). It reads the body only if that is a URL-encoded form. */
export async function receive(original: HttpRequest, settings: Settings): Promise<Received | Unreadable> {
  let request = original;
  const refuse = (advice: string, status = 400): Unreadable => ({
    request,
    refusal: { problem: 'parameter_rejected', advice, status },
  });
  const fromHeader = headerPairs(request);
  if (!fromHeader) return refuse('The Authorization header is malformed, or repeats a parameter');
  let form = '';
  if (isForm(request.headers.get('content-type'))) {
    const read = await buffer(request, settings.maxFormBytes);
    if ('problem' in read) return { request, refusal: read };
    request = read;
    form = bytesOf(await request.bytes());
    const limit = settings.maxFormFields;
    if (form.split('&', Math.min(limit, form.length) + 1).length > limit) {
      return refuse(`The form has more than the limit of ${limit} fields`, 413);
    }
  }
  const url = splitUrl(publicUrlOf(request, settings.publicUrl));
  const pairs = [...fromHeader, ...parsePairs(url.query ?? ''), ...parsePairs(form)];
  const parameters = new URLSearchParams();
  const seen = new Set<string>();
  for (const [name, value] of pairs) {
    if (seen.has(name)) return { request, refusal: rejected(name, 'A protocol parameter is repeated') };
    if (/^(?:oauth|x_auth)_/.test(name)) seen.add(name);
    parameters.append(percentDecode(name), percentDecode(value));
  }
  try {
    const baseString = baseStringOf(request.method, url, pairs);
    return { request, parameters, baseString, secure: /^https:/i.test(url.origin) };
  } catch (error) {
    if (!isOAuth1Error(error)) throw error;
    return refuse('The request has no valid host');
  }
}
