// Copies a folder to a WebDAV server, and deletes nothing: pnpm -F @sabrewing/examples backup FOLDER URL
// The login is in DAV_USER and DAV_PASSWORD. After an interruption, run it again.
import { readdir, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { createDavClient, type DavEntry } from '@sabrewing/dav-client';

const [source, baseUrl] = process.argv.slice(2);
if (!source || !baseUrl) {
  console.error('Usage: backup FOLDER URL');
  process.exit(2);
}
const { DAV_USER: username, DAV_PASSWORD: password = '', INIT_CWD: calledFrom = '' } = process.env;
const remote = createDavClient({ baseUrl, auth: username ? { username, password } : undefined, retry: 2 });
const counts = { sent: 0, unchanged: 0, skipped: 0, failed: 0 };

async function backUpFile(file: string, path: string, there: DavEntry | undefined): Promise<void> {
  const { size, mtime } = await stat(file);
  // HTTP dates are in whole seconds. A server that cannot keep times gets every file each time.
  if (there?.size === size && there.modified?.toUTCString() === mtime.toUTCString()) {
    counts.unchanged++;
    return;
  }
  await remote.upload(file, path);
  counts.sent++;
}

async function backUpFolder(folder: string, path: string): Promise<void> {
  const members = await readdir(folder, { withFileTypes: true });
  await remote.mkdir(path, { recursive: true });
  const stored = new Map((await remote.list(path)).map((entry) => [entry.name, entry]));
  for (const member of members) {
    const [from, to] = [join(folder, member.name), `${path}/${member.name}`];
    try {
      if (member.isDirectory()) await backUpFolder(from, to);
      else if (member.isFile()) await backUpFile(from, to, stored.get(member.name));
      else counts.skipped++;
    } catch (error) {
      console.error(`${from}: ${error}`);
      counts.failed++;
    }
  }
}

await backUpFolder(resolve(calledFrom, source), '');
console.log(`${counts.sent} sent, ${counts.unchanged} unchanged, ${counts.skipped} skipped, ${counts.failed} failed`);
if (counts.failed > 0) process.exitCode = 1;
