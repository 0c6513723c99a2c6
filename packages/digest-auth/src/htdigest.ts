import { type DigestHash, HASHES, isHashOf } from './algorithm.js';
import { computeHa1, computeUserhash, type DigestUser } from './digest.js';
import { DigestAuthError, requireLine } from './errors.js';
import type { DigestAuthenticatorOptions } from './server/options.js';

/** One line of an htdigest file. */
export interface HtdigestEntry {
  name: string;
  realm: string;
  algorithm: DigestHash;
  ha1: string;
}

const invalid = (message: string): DigestAuthError => new DigestAuthError('INVALID_HTDIGEST', message);

function decode(file: string | Uint8Array): string {
  if (typeof file === 'string') return file;
  const mark = Buffer.from(file.subarray(0, 2)).toString('hex');
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8').decode(file);
}

function parseLine(line: string, number: number): HtdigestEntry {
  if (/[\0\ufffd]/.test(line)) throw invalid(`Line ${number} is not UTF-8. Save the file in that encoding`);
  const [name, ...fields] = line.split(':');
  const named = HASHES.find((hash) => hash === fields.at(-1));
  if (named) fields.pop();
  const ha1 = fields.pop()?.toLowerCase();
  if (!name || ha1 === undefined || fields.length === 0) {
    throw invalid(
      `Line ${number} is not name:realm:hash${fields.length === 0 && ha1 ? '. Is this an htpasswd file?' : ''}`,
    );
  }
  const algorithm = named ?? (ha1.length === 64 ? 'SHA-256' : 'MD5');
  if (!isHashOf(algorithm, ha1)) throw invalid(`The hash on line ${number} is not 32 (MD5) or 64 (SHA) hex digits`);
  return { name, realm: fields.join(':'), algorithm, ha1 };
}

/**
 * Reads lines of `name:realm:hash`, skipping blank ones and `#` comments. A hash of 64 digits is SHA-256, unless
 * `:SHA-512-256` follows it. Bytes are read as UTF-8, or as UTF-16 after its byte order mark.
 */
export function parseHtdigest(file: string | Uint8Array): HtdigestEntry[] {
  return decode(file)
    .split(/\r\n|\r|\n/)
    .map((line) => line.trim())
    .flatMap((line, index) => (line === '' || line.startsWith('#') ? [] : parseLine(line, index + 1)));
}

/** One line of an htdigest file, without its line end. Apache reads only those for MD5, the default. */
export function formatHtdigestEntry(user: DigestUser & { password: string }): string {
  const { name, realm, algorithm = 'MD5' } = user;
  requireLine('name', name);
  requireLine('realm', realm);
  if (/^$|^[#\s]|:/.test(name)) {
    throw new DigestAuthError('INVALID_OPTION', 'A name cannot be empty, hold a colon, or start with # or a space');
  }
  // The mark of a failed decoding, for which a reader would refuse the whole file.
  if (`${name}${realm}`.includes('\ufffd')) {
    throw new DigestAuthError('INVALID_OPTION', 'The name or realm holds U+FFFD, so it was not read as UTF-8');
  }
  if (!HASHES.includes(algorithm)) {
    throw new DigestAuthError('INVALID_OPTION', `The algorithm must be one of ${HASHES.join(', ')}`);
  }
  return `${name.normalize()}:${realm}:${computeHa1(user)}${algorithm === 'SHA-512-256' ? `:${algorithm}` : ''}`;
}

function onlyRealm(entries: readonly HtdigestEntry[]): string {
  const realms = new Set(entries.map(({ realm }) => realm));
  const [realm] = realms;
  if (realm === undefined) throw invalid('The file has no users');
  if (realms.size > 1) throw invalid(`The file has several realms. Choose one of ${JSON.stringify([...realms])}`);
  return realm;
}

/**
 * The options of an authenticator for these entries. It offers only the algorithms that every user has a line for,
 * since a client chooses before the server knows who it is. `realm` is needed only if the file has several.
 */
export function htdigestOptions(
  entries: readonly HtdigestEntry[],
  options: { realm?: string | undefined; userhash?: boolean | undefined } = {},
): DigestAuthenticatorOptions {
  const realm = options.realm ?? onlyRealm(entries);
  const users = new Map<string, Map<DigestHash, string>>();
  const names = new Map<string, string>();
  for (const entry of entries) {
    if (entry.realm !== realm) continue;
    const hashes = users.get(entry.name) ?? new Map<DigestHash, string>();
    // The first line of a user counts, as in Apache.
    if (!hashes.has(entry.algorithm)) users.set(entry.name, hashes.set(entry.algorithm, entry.ha1));
    if (options.userhash) names.set(computeUserhash(entry), entry.name);
  }
  if (users.size === 0) throw invalid(`The file has no users in the realm ${JSON.stringify(realm)}`);
  const algorithms = HASHES.filter((hash) => [...users.values()].every((hashes) => hashes.has(hash)));
  if (algorithms.length === 0) throw invalid('No one algorithm has a line for every user. Set their passwords again');
  return {
    realm,
    algorithms,
    lookUp(name, algorithm) {
      const ha1 = users.get(name)?.get(algorithm);
      return ha1 === undefined ? undefined : { ha1 };
    },
    resolveUserhash: options.userhash ? (userhash) => names.get(userhash) : undefined,
  };
}
