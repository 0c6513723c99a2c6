// The peer of the client's benchmarks, in a process of its own so that it is not measured.
import { fork } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';

const USER = JSON.stringify({ id: 7, name: 'Ada', tags: ['a', 'b'] });
const MEGABYTE = Buffer.alloc(1024 * 1024, 'sabrewing');

/** The content of a large file. */
export function* megabytes(count: number): Generator<Buffer> {
  for (let index = 0; index < count; index++) yield MEGABYTE;
}

export async function sha1(chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<string> {
  const hash = createHash('sha1');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}

/** `GET /user` is a small JSON object, `GET /N` is N MiB, and a PUT is answered with the hash of its body. */
export async function startServer(): Promise<{ url: string; stop(): void }> {
  const child = fork(fileURLToPath(import.meta.url), ['serve']);
  const [port] = await once(child, 'message');
  return { url: `http://127.0.0.1:${port}`, stop: () => child.disconnect() };
}

if (process.argv[2] === 'serve') {
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    if (request.url === '/user') response.setHeader('Content-Type', 'application/json').end(USER);
    else if (request.method === 'PUT') void sha1(request).then((hash) => response.end(hash));
    else {
      const count = Number(request.url?.slice(1));
      void pipeline(megabytes(count), response.setHeader('Content-Length', count * MEGABYTE.length));
    }
  });
  server.listen(0, '127.0.0.1', () => process.send?.((server.address() as AddressInfo).port));
  process.on('disconnect', () => process.exit());
}
