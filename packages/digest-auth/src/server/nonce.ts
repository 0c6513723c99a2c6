import { createHmac, randomFillSync, timingSafeEqual } from 'node:crypto';

// A nonce is a version byte, the time of issue (6 bytes), 11 random bytes and 18 of a MAC over those, in base64url.
const VERSION = 1;
const HEAD = 18;

export interface Nonces {
  issue(time: number): string;
  /** When it was issued, if it is one of ours. */
  issuedAt(nonce: string): number | undefined;
}

/** Signed nonces need no memory until they are used, so callers who cannot log in cost none. */
export function createNonces(secret: string | Uint8Array, realm: string): Nonces {
  const key = createHmac('sha256', secret).update(`digest nonce:${realm}`).digest();
  const macOf = (head: Uint8Array): Buffer => createHmac('sha256', key).update(head).digest().subarray(0, HEAD);
  return {
    issue(time) {
      const head = randomFillSync(Buffer.alloc(HEAD), 7);
      head.writeUInt8(VERSION);
      head.writeUIntBE(Math.floor(time), 1, 6);
      return Buffer.concat([head, macOf(head)]).toString('base64url');
    },
    issuedAt(nonce) {
      // The decoder is lenient, and a second spelling of one nonce would slip past the replay store.
      if (!/^[\w-]{48}$/.test(nonce)) return undefined;
      const bytes = Buffer.from(nonce, 'base64url');
      const head = bytes.subarray(0, HEAD);
      return timingSafeEqual(macOf(head), bytes.subarray(HEAD)) && head[0] === VERSION
        ? head.readUIntBE(1, 6)
        : undefined;
    },
  };
}
