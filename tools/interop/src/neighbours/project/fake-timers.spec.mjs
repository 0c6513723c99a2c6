import { createClient } from '@sabrewing/client';
import { startTestServer } from '@sabrewing/client/testing';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';

const reply = (status) => `HTTP/1.1 ${status} X\r\nContent-Length: 2\r\n\r\nok`;

async function setUp(replies, options) {
  const server = await startTestServer(replies);
  onTestFinished(() => server.close());
  vi.useFakeTimers();
  return createClient({ baseUrl: server.url, ...options });
}

afterEach(() => vi.useRealTimers());

test('calls finish while the clock stands still', async () => {
  const client = await setUp([reply(200), reply(200), reply(200), reply(200)], { timeout: 1000 });
  for (const _ of [1, 2]) expect(await (await client.get()).text()).toBe('ok');
  expect(await (await client.put('', { body: Buffer.alloc(2 ** 21) })).text()).toBe('ok');
  expect(await (await client.fetch('')).text()).toBe('ok');
});

test('the wait for a retry and the timeout follow the fake clock', async () => {
  const onRetry = ({ delay }) => void vi.advanceTimersByTimeAsync(delay);
  const silence = () => vi.advanceTimersByTimeAsync(120_000);
  const client = await setUp([reply(503), reply(200), silence], { retry: { baseDelay: 20_000, onRetry } });
  expect((await client.get()).status).toBe(200);
  await expect(client.get('', { timeout: 120_000 })).rejects.toMatchObject({ code: 'TIMEOUT' });
});
