import { randomUUID } from 'node:crypto';
import { existsSync, realpathSync, statSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { hashPassword, parseHtpasswd } from '@sabrewing/dav-server';
import { formatHtdigestEntry, parseHtdigest } from '@sabrewing/digest-auth';
import { CommandError, reasonOf } from '../errors.js';
import { askSecret } from '../prompt.js';
import { DEFAULT_REALM } from '../serve/settings.js';
import { parseTextFile } from '../text-file.js';

type Format = 'htpasswd' | 'htdigest';

interface PasswdFlags {
  digest?: boolean;
  realm?: string;
  delete?: boolean;
}

/** The lines of a file that parses, and its realms if it is in htdigest format. */
function readExisting(file: string): { lines: string[]; format?: Format; realms: string[] } {
  if (!existsSync(file)) return { lines: [], realms: [] };
  return parseTextFile(file, (text) => {
    const lines = text === '' ? [] : text.replace(/\n$/, '').split('\n');
    const first = lines.find((line) => /^\s*[^#\s]/.test(line));
    if (first === undefined) return { lines, realms: [] };
    if (/:.*:[\da-f]{32,}(?::|\s*$)/i.test(first)) {
      return { lines, format: 'htdigest', realms: [...new Set(parseHtdigest(text).map(({ realm }) => realm))] };
    }
    parseHtpasswd(text);
    return { lines, format: 'htpasswd', realms: [] };
  });
}

/** The format and realm that the file and the flags call for. */
function formatFor(file: string, flags: PasswdFlags): { format: Format; realm: string } {
  const wantsDigest = flags.digest === true || flags.realm !== undefined;
  const { format = wantsDigest ? 'htdigest' : 'htpasswd', realms } = readExisting(file);
  if (wantsDigest && format !== 'htdigest')
    throw new CommandError(`${file} is an htpasswd file, so Digest needs another file`);
  if (flags.realm === undefined && realms.length > 1)
    throw new CommandError(`${file} has several realms: choose one with --realm`);
  return { format, realm: flags.realm ?? realms[0] ?? DEFAULT_REALM };
}

async function linesFor(name: string, realm: string, format: Format, password: string): Promise<string[]> {
  return format === 'htdigest'
    ? (['MD5', 'SHA-256'] as const).map((algorithm) => formatHtdigestEntry({ name, realm, password, algorithm }))
    : [`${name}:${await hashPassword(password)}`];
}

async function newPassword(): Promise<string> {
  const given = process.env.SABREWING_PASSWORD;
  const password = given ?? (await askSecret('New password: '));
  if (password === '') throw new CommandError('The password cannot be empty');
  if (given === undefined && process.stdin.isTTY && (await askSecret('Again: ')) !== password) {
    throw new CommandError('The two passwords differ');
  }
  return password;
}

/** Replaces the file in one step, so that a running server or a crash never sees half of it. */
async function replaceFile(file: string, text: string): Promise<void> {
  const old = existsSync(file) ? statSync(file) : undefined;
  const target = old ? realpathSync(file) : file;
  // A reserved name, so that a server whose folder holds the file does not serve the draft.
  const draft = join(dirname(target), `.sabrewing-passwd-${randomUUID()}`);
  try {
    const handle = await open(draft, 'wx', 0o600);
    try {
      await handle.writeFile(text);
      // The server may run as another user than this command does.
      if (old) await Promise.allSettled([handle.chown(old.uid, old.gid), handle.chmod(old.mode & 0o777)]);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, target);
  } catch (cause) {
    await Promise.allSettled([rm(draft)]);
    throw new CommandError(`Cannot write ${file}: ${reasonOf(cause)}`, { cause });
  }
}

export async function passwd(file: string, given: string, flags: PasswdFlags): Promise<void> {
  const name = given.normalize();
  if (/^$|^[#\s]|\s$|[:\p{Control}]/u.test(name)) {
    throw new CommandError(
      'A name cannot be empty, hold a colon or a control character, start with #, or start or end with a space',
    );
  }
  // Written down, the mark of a failed decoding would make the whole file unreadable.
  if (name.includes('\ufffd')) throw new CommandError('The name is not UTF-8. Set the terminal to that encoding');
  const { format, realm } = formatFor(file, flags);
  const fresh = flags.delete ? [] : await linesFor(name, realm, format, await newPassword());

  // Read anew: a user who was removed while the prompt waited must not come back.
  const { lines, format: current = format } = readExisting(file);
  if (current !== format) throw new CommandError(`${file} has become an ${current} file meanwhile`);
  const entryOf = (line: string): { name: string; realm?: string } | undefined =>
    (format === 'htdigest' ? parseHtdigest(line) : parseHtpasswd(line))[0];
  const isTheirs = (line: string): boolean =>
    entryOf(line)?.name.normalize() === name && (entryOf(line)?.realm ?? realm) === realm;
  const place = lines.findIndex(isTheirs);
  const others = lines.filter((line) => !isTheirs(line));
  if (flags.delete && place < 0) throw new CommandError(`${file} has no user ${name}`);
  others.splice(place < 0 ? others.length : place, 0, ...fresh);
  await replaceFile(file, others.map((line) => `${line}\n`).join(''));
  process.stdout.write(`${flags.delete ? 'Removed' : place < 0 ? 'Added' : 'Changed'} ${name} in ${file}\n`);
}
