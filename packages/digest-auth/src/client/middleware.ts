import {
  challengeProbe,
  type Handler,
  type HttpRequest,
  type HttpResponse,
  type Middleware,
  sendUnlessChallenged,
} from '@sabrewing/http-messages';
import { parseChallenges, splitUrl } from '@sabrewing/http-utils';
import { hashOfBody, sameDigest } from '../algorithm.js';
import { DigestAuthError } from '../errors.js';
import { type Answer, answer, checkLogin, type DigestLogin, randomCnonce } from './authorization.js';
import { chooseChallenge, type DigestChallenge } from './challenge.js';
import { type Session, Site, type Visit } from './site.js';

/** The options of `digestAuth`. */
export interface DigestAuthOptions extends DigestLogin {
  /** A 401 that was already received from this URL, so that the first request need not draw another. */
  challenge?: { url: string | URL; response: HttpResponse } | undefined;
  /** Whether a wrong `rspauth` from the server is an error. It is by default. */
  verifyServer?: boolean | undefined;
  /** Makes a cnonce. */
  cnonce?: (() => string) | undefined;
  /** The clock, in milliseconds. */
  now?: (() => number) | undefined;
}

const MAX_SITES = 100;
const MAX_ANSWERS = 4;
/** A nonce this young is trusted with a costly body. An older one might turn out stale after the upload. */
const FRESH_MS = 10_000;

function notReplayable(cause: string): DigestAuthError {
  const advice = 'Give the body as bytes, a file or a function that opens a stream';
  return new DigestAuthError('BODY_NOT_REPLAYABLE', `${cause}, but the body can be read only once. ${advice}`);
}

/** Client middleware that answers Digest challenges and reuses each origin's nonce. A refused login stays a 401. */
export function digestAuth(options: DigestAuthOptions): Middleware {
  checkLogin(options);
  const { verifyServer = true, cnonce = randomCnonce, now = Date.now } = options;
  const sites = new Map<string, Site>();

  function siteOf(url: string): Site {
    const origin = splitUrl(url).origin.toLowerCase();
    const site = sites.get(origin) ?? new Site();
    sites.delete(origin);
    sites.set(origin, site);
    const [oldest] = sites.keys();
    if (sites.size > MAX_SITES && oldest !== undefined) sites.delete(oldest);
    return site;
  }

  function adopt(site: Site, challenge: DigestChallenge, used?: Session): Session {
    // Some servers give everybody the same nonce for a while. Its count must go on.
    const same = [site.session, used].find((known) => known?.challenge.nonce === challenge.nonce);
    if (same) same.challenge = challenge;
    site.session = same ?? { challenge, cnonce: cnonce(), startedAt: now(), count: 0 };
    return site.session;
  }

  function challengeOf(site: Site, response: HttpResponse): DigestChallenge | undefined {
    site.noteCookies(response);
    if (response.status !== 401) return undefined;
    return chooseChallenge(response.headers.getAll('www-authenticate'), options.qop);
  }

  async function sign(session: Session, { method, target, body }: HttpRequest): Promise<Answer> {
    const { challenge } = session;
    const whole = challenge.qop === 'auth-int';
    if (whole && !body.replayable) throw notReplayable('qop=auth-int hashes the body before it is sent');
    const bodyHash = whole ? await hashOfBody(challenge.algorithm.hash, body) : undefined;
    const turn = { method, uri: target, count: ++session.count, cnonce: session.cnonce, bodyHash };
    return answer(challenge, options, turn);
  }

  function readInfo(site: Site, session: Session, sent: Answer, response: HttpResponse): void {
    const header = response.headers.get('authentication-info');
    const info = header && parseChallenges(`Digest ${header}`)[0]?.parameters;
    if (!info) return;
    const proof = info.get('rspauth')?.toLowerCase();
    if (verifyServer && proof && session.challenge.qop === 'auth' && !sameDigest(proof, sent.rspauth())) {
      response.body.release();
      const advice = 'If it is the right server and merely faulty, set verifyServer: false';
      throw new DigestAuthError('SERVER_NOT_VERIFIED', `The server's rspauth does not fit the password. ${advice}`);
    }
    const nonce = info.get('nextnonce');
    if (nonce && site.session === session) adopt(site, { ...session.challenge, nonce });
  }

  /** Draws a new challenge ahead of a costly body, unless the nonce at hand is fresh. */
  async function probe(site: Site, request: HttpRequest, next: Handler): Promise<Session | undefined> {
    const head = challengeProbe(request);
    if (!head || (site.session && now() - site.session.startedAt < FRESH_MS)) return undefined;
    const response = await next(site.withCookies(head));
    response.body.release();
    const challenge = challengeOf(site, response);
    const session = challenge && adopt(site, challenge);
    site.open();
    return session;
  }

  async function exchange(site: Site, visit: Visit, request: HttpRequest, next: Handler): Promise<HttpResponse> {
    const probed = await probe(site, request, next);
    let session = probed ?? site.session;
    for (let answers = probed ? 1 : 0; ; answers++) {
      const sent = session && (await sign(session, request));
      const signed = sent ? request.with({ headers: { Authorization: sent.header } }) : request;
      const response = await sendUnlessChallenged(site.withCookies(signed), next);
      const challenge = challengeOf(site, response);
      if (response.status !== 401) {
        if (session && sent) readInfo(site, session, sent, response);
        if (sent) site.accepted = true;
        return response;
      }
      // A remembered nonce may be refused without `stale`, after a restart. A new one is refused for the password,
      // unless that has worked before and the other calls may be to blame.
      const isFinal = answers > 0 && !challenge?.stale && !(site.accepted && visit.hadCompany());
      if (!challenge || isFinal || answers === MAX_ANSWERS) {
        if (challenge && !challenge.stale) site.accepted = false;
        if (site.session === session) site.session = undefined;
        request.body.release();
        return response;
      }
      response.body.release();
      session = adopt(site, challenge, session);
      site.open();
      if (request.body.used) throw notReplayable('The server asked for a login after the upload had begun');
      if (answers === 0 || !visit.hadCompany()) continue;
      // A server that holds few nonces drops a good one for each refusal. Side by side, the calls would never recover.
      await visit.takeTurn();
      session = site.session ?? session;
    }
  }

  if (options.challenge) {
    const site = siteOf(String(options.challenge.url));
    const challenge = challengeOf(site, options.challenge.response);
    if (challenge) adopt(site, challenge);
  }

  return async (request, next) => {
    const site = siteOf(request.absoluteUrl);
    await site.enter();
    const visit = site.visit();
    try {
      return await exchange(site, visit, request, next);
    } catch (error) {
      request.body.release();
      throw error;
    } finally {
      visit.end();
    }
  };
}
