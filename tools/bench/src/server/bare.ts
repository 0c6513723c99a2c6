// What Node itself costs: the file calls that each answer needs, with no checks, plugins or log.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';

const fsync = promisify(fs.fsync);
const tagOf = ({ ino, size, mtimeMs }: fs.Stats): string => `"${ino}-${size}-${Math.round(mtimeMs)}"`;

/** For one folder. Those who wait together share the next sync. */
function folderSyncs(): (folder: string) => Promise<void> {
  let fd: number | undefined;
  let running: Promise<void> = Promise.resolve();
  let next: Promise<void> | undefined;
  return (folder) => {
    next ??= running.then(() => {
      next = undefined;
      fd ??= fs.openSync(folder, 'r');
      running = fsync(fd);
      return running;
    });
    return next;
  };
}

export function bare(root: string, synced: boolean): RequestListener {
  const syncFolder = folderSyncs();
  let known: { content: Buffer; modified: string } | undefined;

  async function get(file: string, response: ServerResponse): Promise<void> {
    // As ours does, it first lets Node read all the requests that are ready.
    await new Promise(setImmediate);
    const stats = fs.lstatSync(file);
    known ??= { content: fs.readFileSync(file), modified: stats.mtime.toUTCString() };
    response.writeHead(200, {
      'Content-Type': 'text/plain',
      ETag: tagOf(stats),
      'Last-Modified': known.modified,
      'Accept-Ranges': 'bytes',
      'Cache-Control': 'no-cache',
      'X-Content-Type-Options': 'nosniff',
      'Content-Security-Policy': 'sandbox',
      'Content-Length': stats.size,
    });
    response.end(known.content);
  }

  async function put(file: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const chunks: Buffer[] = [];
    await new Promise((resolve) => request.on('data', (chunk) => chunks.push(chunk)).on('end', resolve));
    const part = `${file}.${randomUUID()}`;
    const fd = fs.openSync(part, 'wx');
    fs.writevSync(fd, chunks);
    if (synced) await fsync(fd);
    fs.closeSync(fd);
    await fs.promises.rename(part, file);
    if (synced) await syncFolder(dirname(file));
    response.writeHead(204, { ETag: tagOf(fs.lstatSync(file)) }).end();
  }

  function list(folder: string, url: string, response: ServerResponse): void {
    let text = '<d:multistatus xmlns:d="DAV:">';
    let [second, date] = [0, ''];
    response.writeHead(207);
    for (const name of fs.readdirSync(folder)) {
      const stats = fs.lstatSync(folder + name);
      if (second !== Math.floor(stats.mtimeMs / 1000))
        [second, date] = [Math.floor(stats.mtimeMs / 1000), stats.mtime.toUTCString()];
      text += `<d:response><d:href>${url}${name}</d:href><d:propstat><d:prop><d:resourcetype/><d:getcontentlength>${stats.size}</d:getcontentlength><d:getlastmodified>${date}</d:getlastmodified><d:getetag>${tagOf(stats)}</d:getetag></d:prop><d:status>HTTP/1.1 200 OK</d:status></d:propstat></d:response>`;
      if (text.length < 65_536) continue;
      response.write(text);
      response.socket?.uncork();
      text = '';
    }
    response.end(`${text}</d:multistatus>`);
  }

  return (request, response) => {
    const { method, url = '/' } = request;
    if (method === 'GET') return get(root + url, response);
    return method === 'PUT' ? put(root + url, request, response) : list(join(root, url), url, response);
  };
}
