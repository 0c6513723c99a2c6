import { NtlmAuthError } from './errors.js';

// The three messages of MS-NLMP §2.2.1.

const SIGNATURE = Buffer.from('NTLMSSP\0');
// No product version, and revision 15 of the protocol.
const VERSION = Buffer.from('000000000000000f', 'hex');

const UNICODE = 0x1;
// Unicode or OEM, request target, NTLM, always sign, extended session security, version, 128 and 56 bits. HTTP neither
// signs nor seals, so there is no key exchange.
const OUR_FLAGS = 0xa2088207;
const TARGET_INFO = 0x800000;
const OEM = 0x2;

const MAX_TARGET_INFO_BYTES = 16 * 1024;

export const MIC_OFFSET = 72;

function startMessage(type: number, size: number): Buffer {
  const message = Buffer.alloc(size);
  message.set(SIGNATURE);
  message.writeUInt32LE(type, 8);
  return message;
}

/** It names nobody, so it is the same every time. */
export function negotiateMessage(): Buffer {
  const message = startMessage(1, 40);
  message.writeUInt32LE(OUR_FLAGS, 12);
  // Where the empty domain and workstation would be.
  message.writeUInt32LE(message.length, 20);
  message.writeUInt32LE(message.length, 28);
  message.set(VERSION, 32);
  return message;
}

export interface ChallengeMessage {
  readonly flags: number;
  readonly serverChallenge: Buffer;
  /** The AV pairs by id, in order, without the end mark. */
  readonly targetInfo: Map<number, Buffer>;
}

const invalid = (fault: string): NtlmAuthError =>
  new NtlmAuthError('INVALID_CHALLENGE', `The server's NTLM challenge ${fault}`);

function parseTargetInfo(bytes: Buffer): Map<number, Buffer> {
  const pairs = new Map<number, Buffer>();
  for (let at = 0; at < bytes.length; ) {
    const end = at + 4 > bytes.length ? Number.POSITIVE_INFINITY : at + 4 + bytes.readUInt16LE(at + 2);
    if (end > bytes.length) throw invalid('has target information that is cut off');
    const id = bytes.readUInt16LE(at);
    if (id === 0) break;
    pairs.set(id, bytes.subarray(at + 4, end));
    at = end;
  }
  return pairs;
}

export function formatTargetInfo(pairs: Map<number, Buffer>): Buffer {
  const parts = [...pairs].flatMap(([id, value]) => {
    const head = Buffer.alloc(4);
    head.writeUInt16LE(id);
    head.writeUInt16LE(value.length, 2);
    return [head, value];
  });
  return Buffer.concat([...parts, Buffer.alloc(4)]);
}

export function parseChallengeMessage(message: Buffer): ChallengeMessage {
  if (message.length < 32 || !message.subarray(0, 8).equals(SIGNATURE) || message.readUInt32LE(8) !== 2) {
    throw invalid('is not a CHALLENGE_MESSAGE');
  }
  const flags = message.readUInt32LE(20);
  const hasInfo = (flags & TARGET_INFO) !== 0 && message.length >= 48;
  const [length, offset] = hasInfo ? [message.readUInt16LE(40), message.readUInt32LE(44)] : [0, 0];
  if (offset + length > message.length) throw invalid('points past its own end');
  if (length > MAX_TARGET_INFO_BYTES)
    throw invalid(`has more than ${MAX_TARGET_INFO_BYTES} bytes of target information`);
  const targetInfo = parseTargetInfo(message.subarray(offset, offset + length));
  return { flags, serverChallenge: message.subarray(24, 32), targetInfo };
}

export interface AuthenticateFields {
  lmResponse: Buffer;
  ntResponse: Buffer;
  domain: string;
  user: string;
  workstation: string;
}

/** With its MIC still zero. */
export function authenticateMessage({ flags }: ChallengeMessage, fields: AuthenticateFields): Buffer {
  const unicode = (flags & UNICODE) !== 0;
  const names = [fields.domain, fields.user, fields.workstation];
  const encoded = names.map((name) => Buffer.from(name, unicode ? 'utf16le' : 'latin1'));
  // The last is the encrypted session key.
  const payloads = [fields.lmResponse, fields.ntResponse, ...encoded, Buffer.alloc(0)];
  const head = startMessage(3, MIC_OFFSET + 16);
  let offset = head.length;
  for (const [index, { length }] of payloads.entries()) {
    const at = 12 + index * 8;
    head.writeUInt16LE(length, at);
    head.writeUInt16LE(length, at + 2);
    head.writeUInt32LE(offset, at + 4);
    offset += length;
  }
  head.writeUInt32LE((flags & (OUR_FLAGS | TARGET_INFO) & (unicode ? ~OEM : ~0)) >>> 0, 60);
  head.set(VERSION, 64);
  return Buffer.concat([head, ...payloads]);
}
