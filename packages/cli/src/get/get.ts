import type { Stats } from 'node:fs';
import { mkdir, stat, utimes } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import { type DavEntry, isUploadPart } from '@sabrewing/dav-client';
import { CommandError, reasonOf } from '../errors.js';
import { below, connect } from '../remote/connect.js';
import { plainly } from '../remote/failures.js';
import type { TransferFlags } from '../remote/flags.js';
import { toStdout } from '../remote/stdout.js';
import { type Run, runTransfer } from '../transfer/run.js';
import { isUnchanged, settled } from '../transfer/sameness.js';
import { LocalFolder } from './local-folder.js';

interface Destination {
  path: string;
  existing: Stats | undefined;
}

async function getFile(
  { remote, job }: Run,
  entry: DavEntry,
  name: string,
  to: Destination,
  force?: boolean,
): Promise<void> {
  if (!force && isUnchanged(to.existing, entry)) return job.unchanged();
  await job.add(name, entry.size ?? 0, async (meter) => {
    await settled(entry.modified);
    const { size, modified } = await remote.download(entry, to.path, meter);
    if (!modified && entry.modified) await utimes(to.path, new Date(), entry.modified).catch(() => {});
    return size;
  });
}

async function getFolder(run: Run, start: DavEntry, root: string, force?: boolean): Promise<void> {
  const { remote, job } = run;
  const open = (path: string): LocalFolder => new LocalFolder(path, () => job.idle());
  // By URL, since two entries can decode to one path.
  const folders = new Map([[start.url, open(root)]]);
  const times = new Map<string, Date | undefined>();
  const walk = remote.walk(start, {
    ahead: job.listings,
    descend: ({ url }) => folders.has(url),
    onError: (error, path) => job.fail(below(start.path, path) || '.', error),
  });
  for await (const entry of walk) {
    const name = below(start.path, entry.path);
    if (isUploadPart(entry.name)) {
      job.skip(name, 'it is an unfinished upload');
      continue;
    }
    const parent = folders.get(entry.url.slice(0, entry.url.lastIndexOf('/', entry.url.length - 2) + 1));
    try {
      if (!parent) throw new CommandError('its folder was not made');
      const to = await parent.admit(entry.name, entry.isCollection);
      if (entry.isCollection) {
        if (!to.existing) await mkdir(to.path);
        folders.set(entry.url, open(to.path));
        times.set(to.path, entry.modified);
      } else {
        await getFile(run, entry, name, to, force);
      }
    } catch (error) {
      run.signal.throwIfAborted();
      job.fail(name, error);
    }
  }
  await job.idle();
  for (const [path, time] of times) if (time) await utimes(path, new Date(), time).catch(() => {});
}

/** What the user named may be a link. A name that comes from the URL is treated like any other from a server. */
async function destinationOf(start: DavEntry, target: string | undefined): Promise<Destination> {
  const existing = await stat(target ?? '.').catch(() => undefined);
  const isFolder = existing?.isDirectory() || target?.endsWith('/') || target?.endsWith(sep);
  const isNamed = target !== undefined && (start.isCollection || !isFolder);
  const path = target ?? '.';
  const refuse = (name: string, cause: unknown): never => {
    throw new CommandError(`Cannot save to ${name}: ${reasonOf(cause)}`, { cause });
  };
  const folder = isNamed && !start.isCollection ? dirname(path) : path;
  await mkdir(folder, { recursive: true }).catch((cause: unknown) => refuse(path, cause));
  try {
    if (isNamed || start.name === '') return { path, existing };
    const own = await new LocalFolder(path, async () => {}).admit(start.name, start.isCollection);
    if (start.isCollection && !own.existing) await mkdir(own.path);
    return own;
  } catch (cause) {
    return refuse(start.name, cause);
  }
}

async function print(url: URL, flags: TransferFlags): Promise<void> {
  const { remote, target } = await connect(url, flags);
  const entry = await remote.stat(target);
  if (entry.isCollection) throw new CommandError('A folder cannot go to standard output');
  await toStdout((await remote.read(entry)).body);
}

export function get(url: URL, target: string | undefined, flags: TransferFlags): Promise<void> {
  if (target === '-') return plainly(() => print(url, flags));
  return runTransfer('got', url, flags, async (run) => {
    const start = await run.remote.stat(run.target);
    const to = await destinationOf(start, target);
    await (start.isCollection
      ? getFolder(run, start, to.path, flags.force)
      : getFile(run, start, start.name, to, flags.force));
  });
}
