import { execFile } from 'node:child_process';
import { createSecureServer } from 'node:http2';
import { createServer } from 'node:net';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { certificate, listening } from './test-support.js';

const identity = await certificate('server');

// When the call is over, the script says what would keep it alive. If there is nothing, the timer never runs.
const script = (call) => `
  import { createClient } from '@sabrewing/client';
  import { connectionPinKey } from '@sabrewing/http-messages';
  const client = createClient({ baseUrl: process.env.SERVER, tls: { verify: false }, timeout: 60_000 });
  const pin = { released: new AbortController().signal };
  const auth = (request, next) => next(request.attach(connectionPinKey, pin));
  const readLate = (response) =>
    new Promise((resolve) => setTimeout(resolve, 200)).then(() => response.bytes()).then(() => response);
  console.log(await ${call}.then((response) => response.status, (error) => error.code));
  setTimeout(() => { console.log(process.getActiveResourcesInfo()); process.exit(1); }, 2500).unref();
`;

async function run(source) {
  const server = createSecureServer({ ...identity, allowHTTP1: true }, (request, response) => {
    request.resume();
    if (request.url === '/slow') response.write('x');
    else if (request.url === '/large') response.end(Buffer.alloc(4_000_000));
    else if (request.url.startsWith('/busy')) response.writeHead(503, { 'Retry-After': 50 }).end();
    else if (request.url !== '/silent') request.on('end', () => response.end('done'));
  });
  const SERVER = (await listening(server, 'https')).url;
  const MUTE = (await listening(createServer(), 'https')).url;
  const options = { cwd: new URL('..', import.meta.url), env: { ...process.env, SERVER, MUTE } };
  return promisify(execFile)(process.execPath, ['--input-type=module', '-e', source], options);
}

test.each([
  ['client.get()', '200'],
  ["client.get('', { httpVersion: '2' })", '200'],
  ["client.put('', { body: 'x', expect: true })", '200'],
  ["client.get('', { auth })", '200'],
  ["client.get('slow', { stream: true }).then((response) => (response.body.release(), response))", '200'],
  ["client.get('large', { stream: true, httpVersion: '2' })", '200'],
  ["client.get('large', { stream: true, httpVersion: '2' }).then(readLate)", '200'],
  ["client.get('silent', { timeout: 300 })", 'TIMEOUT'],
  ["client.get('slow', { timeout: 300, httpVersion: '2' })", 'TIMEOUT'],
  ["client.get('slow', { signal: AbortSignal.timeout(300), auth })", 'ABORTED'],
  ["client.get('busy', { signal: AbortSignal.timeout(500), retry: true })", 'ABORTED'],
  ['client.get(process.env.MUTE, { timeout: 300 })', 'TIMEOUT'],
])('a script exits by itself after %s', async (call, outcome) => {
  expect(await run(script(call))).toEqual({ stdout: `${outcome}\n`, stderr: '' });
});

test("an uncaught error is a few lines that lead to the caller, and undici's global dispatcher is never installed", async () => {
  const source = `
    import { createClient } from '@sabrewing/client';
    import { createRequire } from 'node:module';
    const loaded = Object.keys(createRequire(import.meta.url).cache).filter((path) => path.includes('undici'));
    console.log(loaded.length > 0, Symbol.for('undici.globalDispatcher.1') in globalThis, loaded.some((path) => /lib.global.js$/.test(path)));
    async function loadUser() { await createClient({ tls: { verify: false } }).get(process.env.SERVER + '/busy?key=hunter2'); }
    await loadUser();`;
  const { stdout, stderr } = await run(source).catch((error) => error);
  expect(stderr).toMatch(/ServerStatusError: GET https:\/\/127.0.0.1:\d+\/busy: the server answered 503/);
  expect(stderr).toContain('loadUser');
  expect(stderr).not.toContain('hunter2');
  expect(stderr.split('\n').length).toBeLessThan(18);
  expect(stdout).toBe('true false false\n');
});
