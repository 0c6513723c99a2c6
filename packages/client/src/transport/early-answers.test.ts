import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { createBody } from '@sabrewing/http-messages';
import { Agent } from 'undici';
import { expect, onTestFinished, test } from 'vitest';
import { createClient } from '../index.js';
import { failure, listening } from '../test-support.js';

const head = (status) => `HTTP/1.1 ${status} X\r\nTransfer-Encoding: chunked\r\n\r\n`;
const ANSWER = `${head(200)}2\r\nok\r\n7;0\r\n\r\n0\r\n\r\n\r\n000;a=b\r\nTrailer: 1\r\n\r\n`;

async function* slowly() {
  for (let count = 0; count < 6; count++) yield await sleep(40, Buffer.from('#'));
}

/** Answers as soon as a request begins. `received()` counts the bytes of the body. */
async function hasty(pieces) {
  let text = '';
  const server = createServer((socket) => {
    socket.setNoDelay().on('data', async (chunk) => {
      text += chunk;
      if (chunk.includes(' HTTP/1.1')) for (const piece of pieces) await sleep(0, socket.write(piece));
    });
  });
  return { ...(await listening(server)), received: () => text.split('#').length - 1 };
}

test.each([
  ['at once', [ANSWER], 6],
  ['byte by byte', [...ANSWER], 6],
  ['to a body without a length', [ANSWER], undefined],
])('an upload goes on after a success in chunks that comes %s, and its connection lasts', async (_, pieces, length) => {
  const { url, sockets, received } = await hasty(pieces);
  const client = createClient({ expect: false });
  for (const total of [6, 12]) {
    const response = await client.put(url, { body: createBody(slowly, { length }) });
    expect(await response.text()).toBe('ok\r\n0\r\n\r\n');
    await expect.poll(received).toBe(total);
    expect(sockets.size).toBe(1);
  }
});

test('a refusal in chunks ends it', async () => {
  const { url, received } = await hasty([`${head(413)}0\r\n\r\n`]);
  expect(await failure(createClient().put(url, { body: createBody(slowly, { length: 6 }) }))).toMatchObject({
    status: 413,
  });
  expect(received()).toBeLessThan(6);
});

test('through a dispatcher, which stops sending, the call fails', async () => {
  const [{ url }, dispatcher] = [await hasty([ANSWER]), new Agent()];
  onTestFinished(() => dispatcher.destroy());
  const error = await failure(createClient({ dispatcher }).put(url, { body: createBody(slowly, { length: 6 }) }));
  expect(error).toMatchObject({ code: 'CONNECTION_LOST', message: expect.stringContaining('before the whole body') });
});
