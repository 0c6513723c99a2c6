import type { DavEntry } from '@sabrewing/dav-client';
import { CommandError } from '../errors.js';
import { below, connect } from '../remote/connect.js';
import { plainly, whyFailed } from '../remote/failures.js';
import type { ConnectionFlags } from '../remote/flags.js';
import { toStdout } from '../remote/stdout.js';
import { counted, localTime, shown } from '../remote/terminal.js';

interface LsFlags extends ConnectionFlags {
  recursive?: boolean;
  json?: boolean;
}

function asTable(entries: DavEntry[]): string {
  const width = entries.reduce((widest, { size }) => Math.max(widest, String(size ?? '-').length), 0);
  const line = ({ size, modified, path, isCollection }: DavEntry): string =>
    `${String(size ?? '-').padStart(width)}  ${localTime(modified).padEnd(16)}  ${shown(path)}${isCollection ? '/' : ''}\n`;
  return entries.map(line).join('');
}

function asJson(entries: DavEntry[]): string {
  const lines = entries.map((entry) => `\n  ${shown(JSON.stringify(entry, (_, value: unknown) => value ?? null))}`);
  return `[${lines.join(',')}\n]\n`;
}

/** By code point, with each folder right before its members. */
function byPath(a: DavEntry, b: DavEntry): number {
  return a.path.replaceAll('/', '\0') < b.path.replaceAll('/', '\0') ? -1 : 1;
}

export function ls(url: URL, flags: LsFlags): Promise<void> {
  return plainly(async () => {
    const { remote, path, target } = await connect(url, flags);
    let failures = 0;
    const onError = (error: Error, failed: string): void => {
      failures++;
      process.stderr.write(`sabrewing: ${shown(`/${failed}: ${whyFailed(error)}`)}\n`);
    };
    const start = await remote.stat(target);
    const entries = start.isCollection ? [] : [{ ...start, path: start.name }];
    for await (const entry of start.isCollection
      ? remote.walk(start, { onError, descend: () => flags.recursive === true, ahead: flags.recursive ? 8 : 0 })
      : []) {
      entries.push({ ...entry, path: below(path, entry.path) });
    }
    await toStdout([Buffer.from((flags.json ? asJson : asTable)(entries.sort(byPath)))]);
    if (failures > 0) throw new CommandError(`The listing is incomplete: ${counted(failures, 'failure')}`);
  });
}
