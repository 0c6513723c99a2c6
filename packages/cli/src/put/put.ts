import { isUtf8 } from 'node:buffer';
import { lstatSync, type Stats, statSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, join, posix, resolve } from 'node:path';
import { type DavEntry, isDavClientError, isUploadPart } from '@sabrewing/dav-client';
import { CommandError, reasonOf } from '../errors.js';
import { isUtf8Path } from '../remote/connect.js';
import type { TransferFlags } from '../remote/flags.js';
import { Crew } from '../transfer/crew.js';
import { type Run, runTransfer } from '../transfer/run.js';
import { folded, isDownloadPart, isUnchanged, settled } from '../transfer/sameness.js';

interface PutFlags extends TransferFlags {
  followLinks?: boolean;
  inPlace?: boolean;
}

interface Put extends Run {
  flags: PutFlags;
  folders: Crew;
  /** When the server last gave a file its own time. */
  clock: { lastStamped?: Date };
}

/** A local file or folder, and its name on the server. */
interface Member {
  local: string;
  name: string;
  /** Its name is not UTF-8, so `local` leads nowhere, or to another file. */
  isGarbled?: boolean;
}

/** What is not there, or may be written but not read. */
function orUnknown(error: unknown): undefined {
  if (isDavClientError(error, 'NOT_FOUND', 'FORBIDDEN')) return undefined;
  throw error;
}

async function putFile(
  { remote, job, flags, clock }: Put,
  local: string,
  stats: Stats,
  path: string,
  there: DavEntry | undefined,
  parts?: DavEntry[],
): Promise<void> {
  if (!stats.isFile()) throw new CommandError('it is not a regular file');
  if (!flags.force && isUnchanged(stats, there)) return job.unchanged();
  await job.add(local, stats.size, async (meter) => {
    // It may have changed while it waited for its turn.
    const { mtime } = await stat(local);
    await settled(mtime);
    const options = { ...meter, atomic: !flags.inPlace, siblings: parts };
    const { size, atomic, modifiedKept } = await remote.upload(local, path, options);
    if (!atomic && !flags.inPlace) job.warn('This server allows no temporary name, so files are written in place');
    if (modifiedKept) return size;
    clock.lastStamped = new Date();
    job.warn(
      mtime.getTime() < 1000
        ? `${local}: the server did not keep its modified time, which is 1970 or earlier`
        : 'This server does not keep modified times, so the next run will send every file again',
    );
    return size;
  });
}

/** Makes a folder if need be, and gives what it holds, by name, if the server tells. Usually that is one request. */
async function openFolder({ remote }: Put, path: string, isNew: boolean): Promise<Map<string, DavEntry> | undefined> {
  // After a refusal, the slow way finds out why: a server may leave some names out of its listings.
  const refused = (error: unknown): false | Promise<never> => !isDavClientError(error) && Promise.reject(error);
  if (isNew && (await remote.mkdir(path).then(() => true, refused))) return new Map();
  const list = (): Promise<DavEntry[] | undefined> => remote.list(path, { onError() {} });
  const entries =
    (!isNew && (await list().catch(refused))) ||
    (await remote.mkdir(path, { recursive: true }).then(() => list().catch(orUnknown)));
  return entries ? new Map(entries.map((entry) => [entry.name, entry])) : undefined;
}

async function membersOf(folder: string): Promise<Member[]> {
  return (await readdir(folder, 'buffer')).sort(Buffer.compare).map((bytes) => {
    const name = bytes.toString();
    return { local: join(folder, name), name, isGarbled: !isUtf8(bytes) };
  });
}

/** `above` holds the real paths of the local folders that lead here. It is empty for what the user named. */
async function putMembers(
  run: Put,
  members: Member[],
  folder: string,
  above: readonly string[],
  isNew = false,
): Promise<void> {
  const { remote, job, flags } = run;
  const known = await openFolder(run, folder, isNew);
  const listed = known ?? new Map<string, DavEntry>();
  const parts = [...listed.values()].filter(({ name }) => isUploadPart(name));
  const alike = new Map<string, number>();
  for (const { name } of members) alike.set(folded(name), (alike.get(folded(name)) ?? 0) + 1);
  const sent = new Set<string>();

  async function putMember({ local, name, isGarbled }: Member): Promise<void> {
    if (isGarbled) throw new CommandError('its name is not UTF-8. Rename it');
    const path = posix.join(folder, name);
    // It blocks, since a trip to the thread pool for each name would set the pace of a second run.
    const stats = (above.length === 0 || flags.followLinks ? statSync : lstatSync)(local);
    if (stats.isSymbolicLink()) return job.skip(local, 'it is a symbolic link. See --follow-links');
    if (above.length > 0 && isDownloadPart(name)) return job.skip(local, 'it is an unfinished download');
    if (sent.has(name)) throw new CommandError('another source has the same name');
    sent.add(name);
    const hasTwin = alike.get(folded(name)) !== 1;
    if (hasTwin && !listed.has(name)) {
      // Only the server knows which names are the same to it, so the earlier one goes first.
      await job.idle();
      if (await remote.exists(path).catch(orUnknown)) throw new CommandError('the server takes that name for another');
    }
    if (!stats.isDirectory()) return putFile(run, local, stats, path, listed.get(name), parts);
    const real = await realpath(local);
    if (above.includes(real)) throw new CommandError('it leads back to a folder above it');
    const enter = async (): Promise<void> =>
      putMembers(run, await membersOf(local), path, [...above, real], known?.has(name) === false);
    if (hasTwin) return enter();
    run.folders.add(() => enter().catch((error: unknown) => job.fail(local, error)));
  }

  for (const member of members) {
    await putMember(member).catch((error: unknown) => {
      run.signal.throwIfAborted();
      job.fail(member.local, error);
    });
  }
}

async function putSources(run: Put, sources: string[], url: URL): Promise<void> {
  const { remote, path } = run;
  const members = sources.map((local) => ({ local, name: basename(resolve(local)) }));
  const [only] = sources;
  if (only === undefined || sources.length > 1) return putMembers(run, members, path, []);

  const unreadable = (cause: unknown): never => {
    throw new CommandError(`Cannot read ${only}: ${reasonOf(cause)}`, { cause });
  };
  const stats = await stat(only).catch(unreadable);
  if (stats.isDirectory())
    return putMembers(run, await membersOf(only).catch(unreadable), path, [await realpath(only)]);
  const find = (at: string): Promise<DavEntry | undefined> => remote.stat(at).catch(orUnknown);
  const isFolder = url.pathname.endsWith('/') || (await find(path))?.isCollection;
  const file = isFolder ? posix.join(path, basename(only)) : path;
  await remote.mkdir(posix.dirname(file), { recursive: true });
  await putFile(run, only, stats, file, await find(file));
}

export function put(sources: string[], url: URL, flags: PutFlags): Promise<void> {
  if (!isUtf8Path(url)) throw new CommandError('A name in the URL is not UTF-8, and put cannot write there');
  return runTransfer('put', url, flags, async (given) => {
    const run: Put = { ...given, flags, folders: new Crew(given.job.listings, given.signal), clock: {} };
    await putSources(run, sources, url).finally(() => run.folders.idle());
    await run.job.idle();
    await settled(run.clock.lastStamped);
  });
}
