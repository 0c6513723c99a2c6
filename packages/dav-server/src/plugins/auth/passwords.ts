import { createHash, hash as hashOnce, randomBytes, timingSafeEqual } from 'node:crypto';
import { DavSetupError } from '../../errors.js';
import { apr1 } from './apr1.js';

/** A user with a password in the clear, or with a hash as in an htpasswd file: bcrypt, apr1 or SHA. */
export type PasswordEntry = { name: string; password: string } | { name: string; hash: string };

/** From the cheapest to the dearest. */
const FORMATS = [
  /^\{SHA\}[A-Za-z\d+/]{27}=$/,
  /^\$apr1\$[^$]{0,8}\$[./A-Za-z\d]{22}$/,
  /^\$2[aby]\$(?:0[4-9]|1\d)\$[./A-Za-z\d]{53}$/,
];
const UNKNOWN_HASH = 'is not a bcrypt, apr1 or SHA hash';

/** Longer than any real one. apr1 takes time in proportion. */
const MAX_PASSWORD_LENGTH = 1024;

function costOf(hash: string): number {
  const format = FORMATS.findIndex((pattern) => pattern.test(hash));
  return format === 2 ? Number(hash.slice(4, 6)) : format;
}

/** Reads the text of an htpasswd file. An error names the line, and never quotes it. */
export function parseHtpasswd(text: string): { name: string; hash: string }[] {
  const entries = new Map<string, string>();
  for (const [index, raw] of text.split(/\r\n|\r|\n/).entries()) {
    const line = raw.trim();
    if (line === '' || line.startsWith('#')) continue;
    // Apache ignores a third field.
    const [name, hash] = line.split(':').map((field) => field.trim());
    const fail = (problem: string): DavSetupError =>
      new DavSetupError('INVALID_OPTION', `line ${index + 1}: ${problem}`);
    if (!name || hash === undefined) throw fail('expected NAME:HASH');
    if (costOf(hash) < 0) throw fail(`the password ${UNKNOWN_HASH}`);
    if (entries.has(name)) throw fail('this user is listed twice');
    entries.set(name, hash);
  }
  return Array.from(entries, ([name, hash]) => ({ name, hash }));
}

/** A bcrypt hash for an htpasswd file. */
export async function hashPassword(password: string): Promise<string> {
  if (Buffer.byteLength(password) > 72)
    throw new DavSetupError('INVALID_OPTION', 'A password is limited to 72 bytes, since bcrypt ignores the rest');
  const { hash } = await import('bcryptjs');
  // The same algorithm, under the label that Apache writes.
  return (await hash(password, 10)).replace(/^\$2b\$/, '$2y$');
}

async function matchesHash(password: string, hash: string): Promise<boolean> {
  if (hash.startsWith('$2')) return (await import('bcryptjs')).compare(password, hash);
  const computed = hash.startsWith('{')
    ? `{SHA}${createHash('sha1').update(password).digest('base64')}`
    : apr1(password, hash.split('$')[2] ?? '');
  return timingSafeEqual(Buffer.from(computed), Buffer.from(hash));
}

/**
 * Makes a `verify` function for `createBasicAuthenticator`. A right password is hashed slowly once, and after that
 * recognized by a keyed digest. Every refusal costs one hash of the dearest kind in the list, so that an unknown name
 * looks like a wrong password.
 */
export function createPasswordVerifier(
  entries: Iterable<PasswordEntry>,
): (name: string, password: string) => Promise<boolean> {
  const key = randomBytes(32);
  // These digests never leave the process, so a secret prefix does what a slower HMAC would.
  const prefix = key.toString('base64');
  const digestOf = (password: string): Buffer => Buffer.from(hashOnce('sha256', prefix + password), 'hex');
  const users = new Map<string, { hash: string | undefined; known: Buffer }>();
  let dearest: string | undefined;
  for (const entry of entries) {
    const hash = 'hash' in entry ? entry.hash : undefined;
    if (hash !== undefined && costOf(hash) < 0)
      throw new DavSetupError('INVALID_OPTION', `The password of ${entry.name} ${UNKNOWN_HASH}`);
    if (hash !== undefined && costOf(hash) > costOf(dearest ?? '')) dearest = hash;
    users.set(entry.name, { hash, known: 'password' in entry ? digestOf(entry.password) : randomBytes(32) });
  }
  const running = new Map<string, Promise<boolean>>();
  let queue: Promise<unknown> = Promise.resolve();

  async function checkSlowly(hash: string | undefined, password: string): Promise<boolean> {
    // Hashing blocks. One at a time, with a turn for other requests before each.
    await new Promise(setImmediate);
    if (hash !== undefined && (await matchesHash(password, hash))) return true;
    if (dearest !== undefined && costOf(hash ?? '') < costOf(dearest)) await matchesHash(password, dearest);
    return false;
  }

  return async (name, password) => {
    if (password.length > MAX_PASSWORD_LENGTH) return false;
    const user = users.get(name);
    const digest = digestOf(password);
    if (timingSafeEqual(digest, user?.known ?? key)) return true;
    // A client that opens several connections at once pays once.
    const id = `${digest.toString('base64')}${name}`;
    const check =
      running.get(id) ?? queue.then(() => checkSlowly(user?.hash, password)).finally(() => running.delete(id));
    if (!running.has(id)) queue = check.catch(() => {});
    running.set(id, check);
    const right = await check;
    if (right && user) user.known = digest;
    return right;
  };
}
