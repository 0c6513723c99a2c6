import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { attempt } from '../../disk/errors.js';
import { isOwned, own } from '../../state/state-file.js';

// Two servers with one state folder are refused. With two, neither knows of the other's locks, and this finds them.

/** An entry that nobody owns and is this old is not about to be owned either. */
const ABANDONED_MS = 60_000;

const holds = (outer: string, inner: string): boolean => join(inner, sep).startsWith(join(outer, sep));

/** This account's list of the folders that it serves, which leaves no trace in those. */
function registry(): string | undefined {
  const uid = process.geteuid?.();
  const location = join(tmpdir(), `sabrewing-writers-${uid ?? 'own'}`);
  fs.mkdirSync(location, { recursive: true, mode: 0o700 });
  const stats = fs.lstatSync(location);
  return stats.isDirectory() && (uid === undefined || stats.uid === uid) ? location : undefined;
}

function registered(list: string): string[] {
  return fs.readdirSync(list).flatMap((name) => {
    const entry = join(list, name);
    if (isOwned(entry)) return attempt(() => fs.readFileSync(join(entry, 'folder'), 'utf8')) ?? [];
    attempt(() => Date.now() - fs.statSync(entry).mtimeMs > ABANDONED_MS && fs.rmSync(entry, { recursive: true }));
    return [];
  });
}

function register(list: string, location: string): () => void {
  const entry = fs.mkdtempSync(join(list, 'server-'));
  fs.writeFileSync(join(entry, 'folder'), location);
  const owner = own(entry);
  return () => {
    owner.close();
    attempt(() => fs.rmSync(entry, { recursive: true }));
  };
}

/**
 * The folders, around or inside this one, that other servers write to. It finds those of this account, and any that
 * has its state in the usual place further up. `leave` makes this server unknown again.
 */
export function meetOtherWriters(location: string, stateDir: string): { others: string[]; leave(): void } {
  const others = new Set<string>();
  for (let folder = location, below = ''; folder !== below; below = folder, folder = dirname(folder)) {
    const usual = join(folder, '.sabrewing');
    if (usual !== stateDir && !holds(usual, location) && isOwned(usual)) others.add(folder);
  }
  const list = attempt(registry);
  for (const folder of (list && attempt(() => registered(list))) || [])
    if (holds(folder, location) || holds(location, folder)) others.add(folder);
  return { others: [...others], leave: (list && attempt(() => register(list, location))) || (() => {}) };
}
