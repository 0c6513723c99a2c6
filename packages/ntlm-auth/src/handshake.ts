import { createHmac, randomBytes } from 'node:crypto';
import { type HeaderInput, parseChallenges } from '@sabrewing/http-utils';
import { NtlmAuthError } from './errors.js';
import { md4 } from './md4.js';
import {
  authenticateMessage,
  formatTargetInfo,
  MIC_OFFSET,
  negotiateMessage,
  parseChallengeMessage,
} from './messages.js';

/** Who logs in. */
export interface NtlmLogin {
  /** `user`, `DOMAIN\user` or `user@example.org`. */
  username: string;
  password: string;
  domain?: string | undefined;
  /** This machine's name, for the server's log. Empty by default. */
  workstation?: string | undefined;
  /** Makes the client's challenge of eight bytes. */
  clientChallenge?: (() => Uint8Array) | undefined;
  /** The clock, in milliseconds. It counts only if the server sends no time. */
  now?: (() => number) | undefined;
}

/** The name that the messages travel under. Servers that offer only `Negotiate` mostly take NTLM there too. */
export type NtlmScheme = 'NTLM' | 'Negotiate';

/** The `Authorization` headers of the two requests that log a connection in. It keeps no state. */
export interface NtlmHandshake {
  negotiate(scheme?: NtlmScheme): string;
  /** Answers the `WWW-Authenticate` of the 401 that the first request got. Send it on the same connection. */
  authenticate(challenge: HeaderInput): string;
}

const AV_FLAGS = 6;
const AV_TIMESTAMP = 7;
const MIC_PROVIDED = 0x2;
const MS_FROM_1601_TO_1970 = 11_644_473_600_000n;
const MAX_NAME_LENGTH = 1024;

/** The server's invitation or, once the handshake is under way, its token. */
export function findOffer(header: HeaderInput): { scheme: NtlmScheme; token: string | undefined } | undefined {
  const offers = parseChallenges(header).filter(({ scheme }) => scheme === 'ntlm' || scheme === 'negotiate');
  const best = offers.find(({ token68 }) => token68) ?? offers.find(({ scheme }) => scheme === 'ntlm') ?? offers[0];
  return best && { scheme: best.scheme === 'ntlm' ? 'NTLM' : 'Negotiate', token: best.token68 };
}

function hmac(key: Uint8Array, ...parts: Uint8Array[]): Buffer {
  return createHmac('md5', key).update(Buffer.concat(parts)).digest();
}

/** As Windows does it, one character for one: ß stays. */
function upperCase(text: string): string {
  return Array.from(text, (one) => (one.toUpperCase().length === 1 ? one.toUpperCase() : one)).join('');
}

function fileTime(milliseconds: number): Buffer {
  const time = Buffer.alloc(8);
  time.writeBigUInt64LE((BigInt(Math.floor(milliseconds)) + MS_FROM_1601_TO_1970) * 10_000n);
  return time;
}

function namesOf({ username, password, domain, workstation = '' }: NtlmLogin): {
  user: string;
  domain: string;
  workstation: string;
} {
  for (const [option, value] of Object.entries({ username, password, domain: domain ?? '', workstation })) {
    if (typeof value === 'string' && value.length <= MAX_NAME_LENGTH) continue;
    throw new NtlmAuthError('INVALID_OPTION', `The ${option} must be text of at most ${MAX_NAME_LENGTH} characters`);
  }
  const slash = username.indexOf('\\');
  const user = username.slice(slash + 1);
  if (user === '') throw new NtlmAuthError('INVALID_OPTION', 'The username is empty');
  return { user, domain: domain || username.slice(0, Math.max(slash, 0)), workstation };
}

/** NTLMv2 (MS-NLMP §3.3.2) for any client that can keep to one connection. It never falls back to version 1. */
export function createNtlmHandshake(login: NtlmLogin): NtlmHandshake {
  const names = namesOf(login);
  const { clientChallenge = () => randomBytes(8), now = Date.now } = login;
  const ntHash = md4(Buffer.from(login.password, 'utf16le'));
  const key = hmac(ntHash, Buffer.from(upperCase(names.user) + names.domain, 'utf16le'));

  function answer(received: Buffer): Buffer {
    const challenge = parseChallengeMessage(received);
    const { serverChallenge, targetInfo } = challenge;
    // §3.1.5.1.2: a server that sends its time gets that time back, a MIC, and no LM response.
    const serverTime = targetInfo.get(AV_TIMESTAMP);
    if (serverTime) {
      const flags = Buffer.alloc(4);
      targetInfo.get(AV_FLAGS)?.copy(flags);
      flags.writeUInt8(flags.readUInt8() | MIC_PROVIDED);
      targetInfo.set(AV_FLAGS, flags);
    }
    const ours = clientChallenge();
    const zeros = Buffer.alloc(4);
    const versions = Buffer.from([1, 1, 0, 0, 0, 0, 0, 0]);
    const blob = Buffer.concat([
      versions,
      serverTime ?? fileTime(now()),
      ours,
      zeros,
      formatTargetInfo(targetInfo),
      zeros,
    ]);
    const proof = hmac(key, serverChallenge, blob);
    const lmResponse = serverTime ? Buffer.alloc(24) : Buffer.concat([hmac(key, serverChallenge, ours), ours]);
    const message = authenticateMessage(challenge, { ...names, lmResponse, ntResponse: Buffer.concat([proof, blob]) });
    if (serverTime) message.set(hmac(hmac(key, proof), negotiateMessage(), received, message), MIC_OFFSET);
    return message;
  }

  return {
    negotiate: (scheme = 'NTLM') => `${scheme} ${negotiateMessage().toString('base64')}`,
    authenticate(challenge) {
      const offer = findOffer(challenge);
      if (!offer?.token) throw new NtlmAuthError('INVALID_CHALLENGE', 'The server sent no NTLM challenge');
      return `${offer.scheme} ${answer(Buffer.from(offer.token, 'base64')).toString('base64')}`;
    },
  };
}
