interface Round {
  mix(x: number, y: number, z: number): number;
  constant: number;
  words: number[];
  shifts: number[];
}

// RFC 1320 §3.4
const ROUNDS: Round[] = [
  {
    mix: (x, y, z) => (x & y) | (~x & z),
    constant: 0,
    words: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15],
    shifts: [3, 7, 11, 19],
  },
  {
    mix: (x, y, z) => (x & y) | (x & z) | (y & z),
    constant: 0x5a827999,
    words: [0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15],
    shifts: [3, 5, 9, 13],
  },
  {
    mix: (x, y, z) => x ^ y ^ z,
    constant: 0x6ed9eba1,
    words: [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15],
    shifts: [3, 9, 11, 15],
  },
];

/** MD4, for the NT hash of a password. OpenSSL 3 has it only in its legacy provider, which Node does not load. */
export function md4(data: Uint8Array): Buffer {
  const padded = Buffer.alloc(Math.ceil((data.length + 9) / 64) * 64);
  padded.set(data);
  padded[data.length] = 0x80;
  padded.writeBigUInt64LE(BigInt(data.length) * 8n, padded.length - 8);
  const state = Buffer.from('0123456789abcdeffedcba9876543210', 'hex');
  const register = (index: number): number => state.readInt32LE(index * 4);
  for (let block = 0; block < padded.length; block += 64) {
    let [a, b, c, d] = [register(0), register(1), register(2), register(3)];
    for (const { mix, constant, words, shifts } of ROUNDS) {
      for (const [step, word] of words.entries()) {
        const sum = (a + mix(b, c, d) + padded.readInt32LE(block + word * 4) + constant) | 0;
        const shift = shifts[step % 4] ?? 0;
        [a, b, c, d] = [d, (sum << shift) | (sum >>> (32 - shift)), b, c];
      }
    }
    for (const [index, value] of [a, b, c, d].entries()) state.writeInt32LE((register(index) + value) | 0, index * 4);
  }
  return state;
}
