import type { Client } from '@sabrewing/client';
import type { HttpRequest, Middleware } from '@sabrewing/http-messages';
import { ServiceError } from '../../errors.js';
import { isFields } from '../../values.js';

/** For the client credentials grant of OAuth 2 (RFC 6749 §4.4). */
export interface ClientCredentials {
  clientId: string;
  clientSecret: string;
  /** In place of those that each operation names. */
  scopes?: readonly string[] | undefined;
  /** In place of the document's. */
  tokenUrl?: string | URL | undefined;
  /** Where the ID and the secret go: into a Basic `header` by default, or the `body`. */
  sendIn?: 'header' | 'body' | undefined;
  /** More fields for the token request, such as `audience`. */
  fields?: Readonly<Record<string, string>> | undefined;
}

interface Token {
  value: string;
  renewAt: number;
}

const MARGIN_MS = 30_000;

export const basicOf = (username: string, password: string): string =>
  `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;

// RFC 6749 §2.3.1
const formEncode = (text: string): string => String(new URLSearchParams({ _: text })).slice(2);

async function fetchToken(http: Client, url: string, login: ClientCredentials, scope: string): Promise<Token> {
  const { clientId, clientSecret, sendIn, fields } = login;
  const isInBody = sendIn === 'body';
  const start = Date.now();
  const response = await http.post(url, {
    headers: {
      Accept: 'application/json',
      ...(!isInBody && { Authorization: basicOf(formEncode(clientId), formEncode(clientSecret)) }),
    },
    form: {
      grant_type: 'client_credentials',
      ...(scope && { scope }),
      ...fields,
      ...(isInBody && { client_id: clientId, client_secret: clientSecret }),
    },
  });
  const body: unknown = await response.json().catch(() => undefined);
  const { access_token: value, expires_in: seconds, error } = isFields(body) ? body : {};
  if (!response.ok) {
    const code = typeof error === 'string' && /^\w{1,50}$/.test(error) ? ` (${error})` : '';
    throw new ServiceError('ERROR_RESPONSE', `The token endpoint answered ${response.status}${code}`, {
      response,
      body,
    });
  }
  if (typeof value !== 'string' || !/^[ -~]+$/.test(value))
    throw new ServiceError('INVALID_RESULT', 'The token endpoint gave no access_token', { response });
  const life = Number(seconds) > 0 ? Number(seconds) * 1000 : Infinity;
  return { value, renewAt: start + life - Math.min(MARGIN_MS, life / 2) };
}

/** Sends a token. It gets a new one shortly before that runs out, and once when a server refuses it. */
export function clientCredentials(http: Client, url: string, login: ClientCredentials, scope: string): Middleware {
  let token: Token | undefined;
  let coming: Promise<Token> | undefined;

  async function current(refused?: Token): Promise<Token> {
    if (token === refused) token = undefined;
    if (token && Date.now() < token.renewAt) return token;
    // Calls that need one at the same time share one request.
    coming ??= fetchToken(http, url, login, scope).finally(() => {
      coming = undefined;
    });
    token = await coming;
    return token;
  }
  const signed = (request: HttpRequest, { value }: Token): HttpRequest =>
    request.with({ headers: { Authorization: `Bearer ${value}` } });

  return async (request, next) => {
    if (request.headers.has('authorization')) return next(request);
    const used = await current();
    const response = await next(signed(request, used));
    if (response.status !== 401) return response;
    if (request.body && !request.body.replayable) {
      if (token === used) token = undefined;
      return response;
    }
    response.body?.release();
    return next(signed(request, await current(used)));
  };
}
