import { createDigestAuthenticator } from '@sabrewing/digest-auth';
import { createBasicAuthenticator, HttpResponse, requireAuth } from '@sabrewing/http-messages';
import { createOAuth1Signer } from '@sabrewing/oauth1';
import { expect, test } from 'vitest';
import { workFolder } from '../command.test-support.js';
import { filesIn, listening, run } from '../remote/server.test-support.js';

const echo = async (request) =>
  HttpResponse.json({
    method: request.method,
    headers: Object.fromEntries(request.headers),
    body: await request.text(),
  });
const sent = async (args, options, cwd = workFolder()) =>
  JSON.parse((await run(cwd, ['request', ...args], options)).stdout);

test('sends headers and each kind of body', async () => {
  const url = await listening(echo);
  expect(await sent(['report', url, '-H', 'X-A: b:c', '--json', '@a'], {}, workFolder({ a: '[1]' }))).toMatchObject({
    method: 'REPORT',
    headers: { 'X-A': 'b:c', 'Content-Type': 'application/json' },
    body: '[1]',
  });
  expect(await sent(['POST', url, '-f', 'a=b c', '-f', 'a=='])).toMatchObject({ body: 'a=b+c&a=%3D' });
  expect(await sent(['PUT', url, '-d', '@-'], { input: 'piped' })).toMatchObject({ body: 'piped' });
});

test('prints a failure and exits with 1, and saves only a success', async () => {
  const url = await listening(async ({ target }) => new HttpResponse(Number(target.slice(1)), { body: 'text' }));
  const cwd = workFolder({ out: 'old' });
  expect(await run(cwd, ['request', 'GET', `${url}/404`, '-i', '-o', 'out'])).toEqual({
    code: 1,
    stdout: expect.stringMatching(/^HTTP\/1.1 404 Not Found\n.+\n\ntext$/s),
    stderr: 'sabrewing: The server answered 404 Not Found\n',
  });
  expect(await run(cwd, ['request', 'GET', `${url}/200`, '-o', '-'])).toMatchObject({ code: 0, stdout: 'text' });
  expect(filesIn(cwd)).toEqual({ out: 'old' });
  expect(await run(cwd, ['request', 'GET', `${url}/200`, '-o', 'out'])).toEqual({ code: 0, stdout: '', stderr: '' });
  expect(filesIn(cwd)).toEqual({ out: 'text' });
});

test('prefers Digest, takes the password from anywhere, and never shows it', async () => {
  const login = requireAuth([
    createBasicAuthenticator({ realm: 'r', verify: (_, password) => password === 's3:cret' }),
    createDigestAuthenticator({ realm: 'r', lookUp: () => ({ password: 's3:cret' }) }),
  ]);
  const url = await listening((request) => login(request, echo));
  const answers = await Promise.all([
    sent(['GET', url, '-u', 'ada:s3:cret']),
    sent(['GET', url, '-u', 'ada'], { input: 's3:cret\r\n' }),
    sent(['GET', url.replace('//', '//ada:s3%3Acret@')]),
    sent(['GET', url, '-u', 'ada', '--auth', 'basic'], { env: { SABREWING_PASSWORD: 's3:cret' } }),
  ]);
  expect(answers.map(({ headers }) => headers.Authorization.split(' ')[0])).toEqual([
    'Digest',
    'Digest',
    'Digest',
    'Basic',
  ]);
  const { stderr } = await run(workFolder(), ['request', 'HEAD', url, '-v', '-u', 'ada:s3:cret', '--auth', 'basic']);
  expect(stderr).toMatch(/^> HEAD http.*> Authorization: .*< HTTP\/1.1 200/s);
  expect(stderr).not.toContain(Buffer.from('ada:s3:cret').toString('base64'));
});

test('signs with OAuth 1, and shows the base string', async () => {
  const url = await listening(echo);
  const args = ['request', 'POST', `${url}/a?b=1`, '-f', 'c=d e', '-v', '--consumer-key', 'key', '--token', 'token'];
  const { stdout, stderr } = await run(workFolder(), args, {
    env: { SABREWING_CONSUMER_SECRET: 'one' },
    input: 'two\n',
  });
  const field = (name) =>
    decodeURIComponent(new RegExp(`oauth_${name}="([^"]*)"`).exec(JSON.parse(stdout).headers.Authorization)[1]);
  const sign = createOAuth1Signer({
    ...{ consumerKey: 'key', consumerSecret: 'one', token: 'token', tokenSecret: 'two' },
    ...{ nonce: () => field('nonce'), now: () => field('timestamp') * 1000 },
  });
  const expected = sign({ method: 'POST', url: `${url}/a?b=1`, body: new URLSearchParams({ c: 'd e' }) });
  expect(field('signature')).toBe(expected.signature);
  expect(stderr).toContain(`* OAuth base string: ${expected.baseString}\n`);
});
