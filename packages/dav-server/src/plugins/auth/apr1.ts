import { createHash } from 'node:crypto';

const ALPHABET = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
/** The digest's bytes, in the groups and order in which they are written. */
const GROUPS = [[0, 6, 12], [1, 7, 13], [2, 8, 14], [3, 9, 15], [4, 10, 5], [11]];

const md5 = (parts: (Uint8Array | string)[]): Buffer =>
  parts.reduce((hash, part) => hash.update(part), createHash('md5')).digest();

/** Apache's variant of MD5-crypt, the default of its `htpasswd`. Only for checking passwords in existing files. */
export function apr1(password: string, salt: string): string {
  const key = Buffer.from(password);
  const first: (Uint8Array | string)[] = [key, '$apr1$', salt, Buffer.alloc(key.length, md5([key, salt, key]))];
  for (let bits = key.length; bits > 0; bits >>= 1) first.push(bits & 1 ? '\0' : key.subarray(0, 1));
  let digest = md5(first);
  for (let round = 0; round < 1000; round++) {
    const [head, tail] = round % 2 ? [key, digest] : [digest, key];
    digest = md5([head, round % 3 ? salt : '', round % 7 ? key : '', tail]);
  }
  const encoded = GROUPS.map((group) => {
    const value = group.reduce((sum, index) => sum * 256 + digest.readUInt8(index), 0);
    return Array.from({ length: group.length + 1 }, (_, place) => ALPHABET[(value >> (6 * place)) & 63]).join('');
  });
  return `$apr1$${salt}$${encoded.join('')}`;
}
