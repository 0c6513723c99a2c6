import { randomBytes } from 'node:crypto';
import {
  type Authenticator,
  type AuthResult,
  createMemoryReplayStore,
  type HttpRequest,
  HttpResponse,
  isHttpMessageError,
  publicUrlOf,
} from '@sabrewing/http-messages';
import { formatChallenge } from '@sabrewing/http-utils';
import { hashOfBody, toBytes } from '../algorithm.js';
import { type Credentials, namesResource, parseDigestCredentials } from './credentials.js';
import { withAuthenticationInfo } from './info.js';
import { createNonces } from './nonce.js';
import { checkOptions, type DigestAuthenticatorOptions } from './options.js';
import { matchUser } from './user.js';

type Rejection = Extract<AuthResult, { outcome: 'rejected' }>;

function refusal(status: number, reason: string, text = reason): Rejection {
  const headers = { 'Content-Type': 'text/plain; charset=utf-8', 'Retry-After': status === 503 ? 10 : undefined };
  const response = new HttpResponse(status, { headers, body: `${text}.\n` });
  return { outcome: 'rejected', reason, wrongSecret: false, response };
}

/** Checks Digest logins, for `requireAuth`. The identity's name is the one that `lookUp` knew. */
export function createDigestAuthenticator(options: DigestAuthenticatorOptions): Authenticator {
  checkOptions(options);
  const { algorithms = ['MD5', 'SHA-256'], nonceLifetime = 300_000, maxBodyBytes = 16 * 1024 * 1024 } = options;
  const { now = Date.now, replayStore = createMemoryReplayStore({ now }) } = options;
  const qops: string[] = [options.qop ?? 'auth'].flat();
  const realm = toBytes(options.realm);
  const nonces = createNonces(options.secret ?? randomBytes(32), realm);
  // A store of our own knows nothing of the uses before a restart.
  let earliest = options.replayStore ? 0 : Math.floor(now());

  const warned = new Set<string>();

  /** The client sees only a 401, so whoever runs the server has to hear of it. */
  function warnOnce(hash: string, reason: string): void {
    if (warned.has(hash)) return;
    warned.add(hash);
    const advice = "Set algorithms to those that the stored hashes were made with, such as algorithms: ['MD5']";
    const message = `A Digest login with ${hash} cannot succeed, whatever the password: ${reason}. ${advice}`;
    process.emitWarning(message, { code: 'SABREWING_DIGEST_ALGORITHM' });
  }

  function issueNonce(): string {
    const time = Math.floor(now());
    // If the clock was set back, every new nonce would be stale, and neon answers stale=true without end.
    earliest = Math.min(earliest, time);
    return nonces.issue(time);
  }

  function challenges(stale: boolean): string[] {
    const nonce = issueNonce();
    const flags = { stale: stale ? 'true' : undefined, userhash: options.resolveUserhash && 'true' };
    return algorithms.map((algorithm) =>
      formatChallenge(
        { scheme: 'Digest', parameters: { realm, qop: qops.join(', '), algorithm, nonce, charset: 'UTF-8', ...flags } },
        { unquoted: ['algorithm', 'charset', 'stale', 'userhash'] },
      ),
    );
  }

  function challenge(reason: string, stale = false): Rejection {
    const rejection = refusal(401, reason, 'Log in to use this resource');
    rejection.response.headers.add('WWW-Authenticate', challenges(stale));
    return rejection;
  }

  function whatWasNotOffered({ realm: claimed, algorithm, qop, userhash }: Credentials): string | undefined {
    if (claimed !== realm) return 'realm';
    if (!algorithms.includes(algorithm.name)) return 'algorithm';
    if (qop === undefined ? !options.allowRfc2069 : !qops.includes(qop.toLowerCase())) return 'qop';
    return userhash && !options.resolveUserhash ? 'userhash' : undefined;
  }

  async function verify(credentials: Credentials, method: string, bodyHash?: string): Promise<AuthResult> {
    const match = await matchUser(options, credentials, method, bodyHash);
    const { name, ha1 } = match;
    if (ha1 === undefined && match.isUnusable) warnOnce(credentials.algorithm.hash, match.reason);
    if (ha1 === undefined) return { ...challenge(match.reason), name, wrongSecret: true };

    const issuedAt = nonces.issuedAt(credentials.nonce);
    const time = now();
    if (issuedAt === undefined || issuedAt < earliest || time >= issuedAt + nonceLifetime) {
      return { ...challenge('The nonce has expired, or is not ours', true), name };
    }
    const verdict = await replayStore.claim(credentials.nonce, credentials.count, issuedAt + nonceLifetime);
    if (verdict === 'full') return { ...refusal(503, 'The replay store is full', 'Try again later'), name };
    if (verdict !== 'claimed') return { ...challenge('The nonce and count were used before', true), name };
    // A slow store may have forgotten the first use by the time that it was asked.
    if (now() >= issuedAt + nonceLifetime) return { ...challenge('The nonce has expired', true), name };

    // Renewing early spares a 401 in the middle of an upload. Not under -sess, where neon would keep its old key.
    const ageing = time - issuedAt > nonceLifetime / 2 && !credentials.algorithm.session;
    const renew = ageing || credentials.qop === undefined;
    const finish = (response: HttpResponse): Promise<HttpResponse> =>
      withAuthenticationInfo(response, {
        credentials,
        ha1,
        method,
        nextnonce: renew ? issueNonce() : undefined,
      });
    return { outcome: 'accepted', identity: { name }, finish };
  }

  async function verifyWithBody(credentials: Credentials, original: HttpRequest): Promise<AuthResult> {
    let request: HttpRequest;
    try {
      request = original.with({ body: await original.bytes({ maxBytes: maxBodyBytes }), headers: original.headers });
    } catch (error) {
      if (isHttpMessageError(error) && error.status) return refusal(error.status, error.message);
      throw error;
    }
    const bodyHash = await hashOfBody(credentials.algorithm.hash, request.body);
    return { ...(await verify(credentials, request.method, bodyHash)), request };
  }

  return {
    challenges: () => challenges(false),
    async authenticate(request) {
      const header = request.headers.get('authorization') ?? '';
      if (!/^digest(?:[ \t]|$)/i.test(header)) return { outcome: 'absent' };
      const credentials = parseDigestCredentials(header);
      if (typeof credentials === 'string') return refusal(400, credentials);
      const unasked = whatWasNotOffered(credentials);
      if (unasked) return challenge(`The client's ${unasked} is not one that was offered`);
      if (!namesResource(credentials.uri, request.url === '*' ? '*' : publicUrlOf(request, options.publicUrl))) {
        return refusal(400, 'The uri of the Digest header is not that of the request');
      }
      const coversBody = credentials.qop?.toLowerCase() === 'auth-int';
      return coversBody ? verifyWithBody(credentials, request) : verify(credentials, request.method);
    },
  };
}
