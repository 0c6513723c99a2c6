import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { HttpRequest, HttpResponse, multipartBody } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { oauth1 } from '../index.js';

async function send(init, options = {}, url = 'http://h/') {
  let baseString = '';
  let sent = new HttpRequest('POST', url, init);
  const onBaseString = (text) => {
    baseString = decodeURIComponent(text);
  };
  await oauth1({ consumerKey: 'k', consumerSecret: 's', onBaseString, ...options })(sent, async (request) => {
    sent = request;
    return new HttpResponse();
  });
  return { sent, baseString };
}

const form = { 'Content-Type': 'application/x-www-form-urlencoded' };

test('signs the path as it is spelled, under the Host that is sent', async () => {
  const { baseString } = await send({ headers: { Host: 'Public:80' } }, {}, 'http://127.0.0.1:81/a/../{b}');
  expect(baseString).toMatch('POST&http://public/a/../{b}&');
});

test('leaves a stream that is no form unread', async () => {
  const body = Readable.from(['a']);
  const { sent } = await send({ body });
  expect([sent.headers.has('authorization'), body.readableDidRead, await sent.text()]).toEqual([true, false, 'a']);
});

test('signs a streamed form, and still sends it', async () => {
  const { sent, baseString } = await send({ headers: form, body: Readable.from(['a=', '1']) });
  expect([baseString.includes('&a=1&'), await sent.text()]).toEqual([true, 'a=1']);
});

test('body placement drops the old length', async () => {
  const { sent } = await send({ headers: { ...form, 'Content-Length': 3 }, body: 'a=1' }, { placement: 'body' });
  expect([...sent.headers]).toEqual(Object.entries(form));
  expect(await sent.text()).toMatch(/^a=1&oauth_consumer_key=k&/);
});

test('hashes a body that can be reopened', async () => {
  const { sent, baseString } = await send({ body: () => Readable.from(['a', 'b']) }, { bodyHash: 'sha256' });
  expect(baseString).toContain(encodeURIComponent(createHash('sha256').update('ab').digest('base64')));
  expect(await sent.text()).toBe('ab');
});

test.each([
  [{ bodyHash: true }, 'BODY_NOT_REPLAYABLE'],
  [{ signFields: 'multipart' }, 'BODY_NOT_REPLAYABLE'],
  [{ placement: 'body' }, 'INVALID_REQUEST'],
])('%o refuses a bare stream and releases it', async (options, code) => {
  const body = Readable.from(['a']);
  const headers = { 'Content-Type': 'multipart/form-data; boundary=b' };
  await expect(send({ body, headers }, options)).rejects.toMatchObject({ code });
  expect(body.destroyed).toBe(true);
});

test('signs the text fields of an upload only on request', async () => {
  const body = multipartBody([
    { name: 'photo', filename: 'a.jpg', body: Buffer.alloc(2_000_000) },
    { name: 'title', body: 'é' },
  ]);
  expect((await send({ body })).baseString).not.toContain('title');
  const { baseString, sent } = await send({ body }, { signFields: 'multipart' });
  expect(baseString).toMatch(/&title=%C3%A9$/);
  expect([baseString.includes('photo'), (await sent.bytes()).length]).toEqual([false, body.length]);
});
