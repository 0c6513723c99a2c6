import { existsSync, readFileSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { invalid } from '../../errors.js';
import type { Pairs } from './connection-string.js';

const WINDOWS = process.platform === 'win32';

/** Where libpq looks for a file that no setting names. A container's user may have no home. */
export function userFile(onUnix: string, onWindows: string): string | undefined {
  try {
    return WINDOWS ? join(process.env.APPDATA ?? homedir(), 'postgresql', onWindows) : join(homedir(), onUnix);
  } catch {
    return undefined;
  }
}

/** As any editor saves it: UTF-8 or UTF-16, with any line ends. */
function linesOf(bytes: Uint8Array): string[] {
  const [first, second] = bytes;
  const little = (first === 0xff && second === 0xfe) || second === 0;
  const encoding = little ? 'utf-16le' : (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes).split(/\r\n?|\n/);
}

/** It was in a legacy code page, and which one would be a guess. */
const isDamaged = (text: string): boolean => text.includes('\ufffd');

function sectionOf(file: string, name: string): Pairs | undefined {
  let lines: string[];
  try {
    lines = linesOf(readFileSync(file)).map((line) => line.trim());
  } catch {
    throw invalid(`The service file ${file}`, 'a file that can be read');
  }
  const start = lines.indexOf(`[${name}]`);
  if (start < 0) return undefined;
  const pairs: Pairs = [];
  for (const [index, line] of lines.entries()) {
    if (index <= start || line === '' || line.startsWith('#')) continue;
    if (line.startsWith('[')) break;
    const [, keyword, value = ''] = /^(\w+)=(.*)$/.exec(line) ?? [];
    if (keyword === undefined) throw invalid(`Line ${index + 1} of ${file}`, 'keyword=value');
    if (isDamaged(value)) throw invalid(`Line ${index + 1} of ${file}`, 'saved as UTF-8');
    // Here the first of two counts.
    pairs.unshift([keyword, value]);
  }
  return pairs;
}

/** "The Connection Service File" in PostgreSQL's manual. */
export function readService(name: string): Pairs {
  const { PGSERVICEFILE, PGSYSCONFDIR = '/etc/postgresql-common' } = process.env;
  const files = [
    PGSERVICEFILE || userFile('.pg_service.conf', '.pg_service.conf'),
    join(PGSYSCONFDIR, 'pg_service.conf'),
  ];
  for (const file of files) {
    const pairs = file !== undefined && existsSync(file) && sectionOf(file, name);
    if (pairs) return pairs;
  }
  throw invalid('The service of postgres', `a section of ${files.filter(Boolean).join(' or ')}`);
}

/** "The Password File" in PostgreSQL's manual. `wanted` is a host, port, database and user. Or says why it has none. */
export async function readPassword(
  file: string,
  wanted: readonly string[],
): Promise<{ password: string } | { lack: string }> {
  let lines: string[];
  try {
    if (!WINDOWS && ((await stat(file)).mode & 0o077) !== 0)
      return { lack: `${file} is ignored while others can read it` };
    lines = linesOf(await readFile(file));
  } catch {
    return { lack: `${file} cannot be read` };
  }
  const plain = (field = ''): string => field.replace(/\\(.)/g, '$1');
  for (const line of lines.filter((text) => !text.startsWith('#'))) {
    const fields = Array.from(`${line}:`.matchAll(/((?:[^:\\]|\\.)*\\?):/gy), (match) => match[1]);
    const matches = wanted.every((value, index) => fields[index] === '*' || plain(fields[index]) === value);
    if (!matches || !fields[4]) continue;
    return isDamaged(line) ? { lack: `${file} must be saved as UTF-8` } : { password: plain(fields[4]) };
  }
  return { lack: `${file} has no line for it` };
}
