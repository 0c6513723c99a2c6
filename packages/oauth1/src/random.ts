import { randomFillSync } from 'node:crypto';

// 30 hex digits: oauthlib's providers take 20 to 30 letters and digits for a nonce or token, and few take less.
const SIZE = 15;
let pool: Buffer | undefined;
let used = 0;

/** 120 random bits. They are drawn in bulk, since one draw costs about as much as a signature. */
export function randomToken(): string {
  if (!pool || used === pool.length) {
    pool = randomFillSync(pool ?? Buffer.alloc(SIZE * 128));
    used = 0;
  }
  used += SIZE;
  return pool.toString('hex', used - SIZE, used);
}
