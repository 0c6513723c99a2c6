import { PassThrough, Readable } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failure, mocked, wired } from '../test-support.js';

function logged(replies, format, options = {}) {
  const lines = [];
  return { lines, ...mocked(replies, { log: { format, write: (line) => lines.push(line) }, ...options }) };
}

test('fills the template for each request that goes out', async () => {
  const format = '{method} {url} {requestBody} → {status} {statusText} {responseHeader:Location}{responseBody}';
  const { client, lines } = logged(
    [{ status: 307, headers: { Location: 'b' } }, { body: Readable.from(['do', 'ne']) }],
    format,
  );
  await client.put('a?page=2', { body: () => Readable.from(['x']) });
  expect(lines).toEqual([
    'PUT https://api.test/v1/a?page=2 x → 307 Temporary Redirect b',
    'PUT https://api.test/v1/b x → 200 OK done',
  ]);
});

test('hides credentials wherever they are', async () => {
  const auth = (request, next) =>
    next(
      request.with({
        url: `${request.url}&s=SECRET1`,
        headers: { 'X-Proof': 'SECRET2', Authorization: 'Bearer SECRET3' },
      }),
    );
  const headers = {
    'Set-Cookie': 'id=SECRET4',
    Location: 'https://u:SECRET5@h.test/?code=SECRET6#access_token=SECRET7',
  };
  const body = '{"access_token": "SECRET8", "echo": "SECRET3", "xml": "<Password>SECRET9</Password>", "name": "plain"}';
  const { client, lines } = logged([{ headers, body }], '{request}\n{response} {requestHeader:Cookie}', {
    auth,
    secretHeaders: ['X-Own'],
  });
  await client.post('?api_key=SECRETa&page=1', {
    form: { user: 'ada', password: 'SECRETb' },
    headers: { Cookie: 'a=SECRETc', 'X-Own': 'SECRETd' },
  });
  expect(lines[0]).not.toContain('SECRET');
  for (const kept of ['page=1', 'user=ada', 'Authorization: Bearer [hidden]', '"name": "plain"'])
    expect(lines[0]).toContain(kept);
});

test("a peer's text cannot start a line or reach the terminal, and long or binary bodies are cut", async () => {
  const { client, lines } = logged(
    [{ body: 'a\nGET forged \x1b[2J' }, { body: 'x'.repeat(5000) }, { body: Buffer.alloc(9) }],
    '{responseBody}',
  );
  for (let count = 0; count < 3; count++) await client.get();
  expect(lines).toEqual(['a\\nGET forged \\x1b[2J', `${'x'.repeat(2048)}… [5000 bytes]`, '[9 bytes]']);
});

test('never waits for a body that nobody reads', async () => {
  const body = new Readable({ read() {} });
  const { client, lines } = logged([{ body }], '{status} {responseBody}');
  (await client.get('', { stream: true })).body.release();
  expect(lines).toEqual(['200']);
  await expect.poll(() => body.destroyed).toBe(true);
});

test('debug: true prints exchanges and failures to standard error', async () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  const { client } = await wired(['HTTP/1.1 200 Fine\r\nContent-Length: 9\r\n\r\nhalf'], {
    debug: true,
    auth: { username: 'a', password: 'b' },
  });
  await failure(client.get());
  expect(write.mock.calls[0][0]).toMatch(
    /^> GET http.*\n> Authorization: Basic \[hidden]\n< HTTP\/1.1 200 Fine\n.*< half\n\* \d+ ms RESPONSE_CUT_OFF/s,
  );
});

test('debug writes to a stream, and leaves it open', async () => {
  const debug = new PassThrough({ encoding: 'utf8' });
  await mocked([{ body: 'pong' }], { debug, auth: { token: 'very-private' } }).client.get('ping');
  expect(debug.read()).toMatch(/^> GET \S+ping.*Bearer \[hidden\].*< pong\n\* \d+ ms\n$/s);
  expect(debug.writable).toBe(true);
});
