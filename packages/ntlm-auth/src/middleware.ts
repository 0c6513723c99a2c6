import {
  challengeProbe,
  connectionPinKey,
  type Handler,
  type HttpRequest,
  type HttpResponse,
  type Middleware,
  sendUnlessChallenged,
} from '@sabrewing/http-messages';
import { getHeaderValues, splitUrl } from '@sabrewing/http-utils';
import { NtlmAuthError } from './errors.js';
import { createNtlmHandshake, findOffer, type NtlmLogin } from './handshake.js';
import { Lane, Pool } from './pool.js';

/** The options of `ntlmAuth`. */
export interface NtlmAuthOptions extends NtlmLogin {
  /** A 401 that was already received. It tells whether the server calls the scheme `NTLM` or `Negotiate`. */
  challenge?: { url?: string | URL | undefined; response: HttpResponse } | undefined;
}

const MAX_PAGE_BYTES = 1024 * 1024;

const challengesOf = ({ status, headers }: HttpResponse): string[] =>
  status === 401 ? headers.getAll('www-authenticate') : [];

const closes = ({ headers }: HttpResponse): boolean =>
  getHeaderValues(headers.get('connection')?.toLowerCase()).includes('close');

/** Reads a response that is of no use to its end, since releasing it might close the connection. */
async function drain(response: HttpResponse): Promise<void> {
  await response.bytes({ maxBytes: MAX_PAGE_BYTES });
}

/**
 * Client middleware that logs in with NTLMv2. Each call has a connection to itself, which later calls through this
 * same middleware reuse and nothing else does. A refused login stays a 401.
 */
export function ntlmAuth(options: NtlmAuthOptions): Middleware {
  const handshake = createNtlmHandshake(options);
  const pool = new Pool();
  let scheme = (options.challenge && findOffer(challengesOf(options.challenge.response))?.scheme) ?? 'NTLM';

  /** Sends the first message, once more if the server wants the other scheme or is about to close the connection. */
  async function negotiate(request: HttpRequest, send: Handler): Promise<HttpResponse> {
    for (let attempt = 1; ; attempt++) {
      const tried = scheme;
      const greeting = request.with({ headers: { Authorization: handshake.negotiate(tried) } });
      const response = await sendUnlessChallenged(greeting, send);
      const offer = findOffer(challengesOf(response));
      if (!offer || (offer.token ? !closes(response) : offer.scheme === tried || attempt > 1)) return response;
      scheme = offer.scheme;
      await drain(response);
      requireUnsent(request);
      if (attempt > 1) {
        const message = 'The server closes the connection in the middle of the handshake. NTLM needs keep-alive';
        throw new NtlmAuthError('CONNECTION_CLOSED', message);
      }
    }
  }

  async function logIn(
    lane: Lane,
    request: HttpRequest,
    probe: HttpRequest | undefined,
    send: Handler,
  ): Promise<HttpResponse> {
    const response = await negotiate(probe ?? request, send);
    const challenges = challengesOf(response);
    const challenged = findOffer(challenges)?.token !== undefined;
    if (!challenged && !probe) return response;
    await drain(response);
    // HEAD may be open to all where writing is not.
    if (!challenged) return logIn(lane, request, undefined, send);
    requireUnsent(request);
    lane.loggedIn = true;
    return send(request.with({ headers: { Authorization: handshake.authenticate(challenges) } }));
  }

  return async (original, next) => {
    // A body that is announced and then withheld costs the connection.
    const request = original.with({ headers: { Expect: null } });
    const origin = splitUrl(request.absoluteUrl).origin.toLowerCase();
    const probe = challengeProbe(request);
    // A costly body goes with the handshake's last message: an earlier login may have lapsed without notice.
    const lane = probe ? new Lane(origin) : pool.take(origin);
    const send: Handler = (outgoing) => next(outgoing.attach(connectionPinKey, lane));
    try {
      let response = lane.loggedIn ? await send(request) : undefined;
      if (!response || findOffer(challengesOf(response))) {
        if (response) await drain(response);
        lane.loggedIn = false;
        response = await logIn(lane, request, probe, send);
      }
      if (response.status !== 401) return pool.returnAfter(lane, response);
      lane.close();
      request.body.release();
      return response;
    } catch (error) {
      lane.close();
      request.body.release();
      throw error;
    }
  };
}

function requireUnsent({ body }: HttpRequest): void {
  if (!body.used) return;
  const cause = 'The server asked for a login after the upload had begun, but the body can be read only once';
  throw new NtlmAuthError(
    'BODY_NOT_REPLAYABLE',
    `${cause}. Give it as bytes, a file or a function that opens a stream`,
  );
}
