import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { challengeProbe, HttpRequest, HttpResponse, sendUnlessChallenged } from './index.js';

const put = (body, headers = {}) => new HttpRequest('PUT', 'http://h/a', { body, headers });

test('probes with a plain HEAD, and only for bodies that are costly to send twice', () => {
  expect(challengeProbe(put('small'))).toBeUndefined();
  expect(challengeProbe(put(Readable.from(['a']), { Expect: '100-continue' }))).toBeUndefined();
  expect(challengeProbe(put(Readable.from(['a'])))?.method).toBe('HEAD');
  const probe = challengeProbe(put(Buffer.alloc(70_000), { 'Content-Type': 'a/b', 'If-Match': '*', 'X-Own': '1' }));
  expect([probe.body.length, ...probe.headers]).toEqual([0, ['X-Own', '1']]);
});

test.each([
  [401, false],
  [403, true],
])('an unread stream that is released and answered with %i', async (status, destroyed) => {
  const stream = Readable.from(['a']);
  const request = put(stream);
  await sendUnlessChallenged(request, async ({ body }) => {
    body.release();
    return new HttpResponse(status);
  });
  expect([request.body.used, stream.destroyed]).toEqual([destroyed, destroyed]);
  if (!destroyed) expect(await request.text()).toBe('a');
});

test('a stream can still be read after an early answer, and is released after an error', async () => {
  const echo = await sendUnlessChallenged(
    put(Readable.from(['a'])),
    async ({ body }) => new HttpResponse(200, { body }),
  );
  expect(await echo.text()).toBe('a');
  const stream = Readable.from(['a']);
  await expect(sendUnlessChallenged(put(stream), () => Promise.reject(new Error('down')))).rejects.toThrow('down');
  expect(stream.destroyed).toBe(true);
});
