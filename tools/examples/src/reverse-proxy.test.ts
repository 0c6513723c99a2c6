import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { createClient } from '@sabrewing/client';
import { HttpResponse } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import { expect, onTestFinished, test } from 'vitest';

test('the reverse proxy streams both ways, and passes codings, redirects and errors on', async () => {
  const zipped = gzipSync('text');
  const upstream = await serve(async (request) =>
    request.path === 'echo'
      ? new HttpResponse(200, { body: request.body })
      : new HttpResponse(Number(request.path), {
          headers: { Location: '/x', 'Content-Encoding': 'gzip' },
          body: zipped,
        }),
  );
  onTestFinished(() => upstream.close({ grace: 0 }));
  const args = ['--conditions=@sabrewing/source', '--import=tsx', 'reverse-proxy.ts', upstream.url, '0'];
  const child = spawn(process.execPath, args, { cwd: new URL('.', import.meta.url) });
  onTestFinished(() => child.kill());
  const [baseUrl] = /http\S+/.exec(await once(child.stdout, 'data'));
  const client = createClient({ baseUrl, decode: false, redirects: false, throwOnError: false });

  const body = new PassThrough();
  body.write('ping');
  const chunks = (await client.post('echo', { body, stream: true })).body[Symbol.asyncIterator]();
  expect(String((await chunks.next()).value)).toBe('ping');
  body.end('pong');
  expect([String((await chunks.next()).value), (await chunks.next()).done]).toEqual(['pong', true]);

  for (const status of [302, 404]) {
    const response = await client.get(String(status));
    expect([response.status, await response.bytes(), response.headers.get('content-length')]).toEqual([
      status,
      zipped,
      String(zipped.length),
    ]);
  }
  await upstream.close({ grace: 0 });
  expect((await client.get('200')).status).toBe(502);
});
