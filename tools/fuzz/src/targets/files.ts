import assert from 'node:assert/strict';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createClient, createCookieJar, isConfigError } from '@sabrewing/client';
import { createPasswordVerifier, DavSetupError, parseHtpasswd } from '@sabrewing/dav-server';
import { htdigestOptions, isDigestAuthError, parseHtdigest } from '@sabrewing/digest-auth';
import { HttpResponse } from '@sabrewing/http-messages';
import { asHeader, type Target } from '../target.js';

const SHA = `{SHA}${'a'.repeat(27)}=`;
const MD5 = 'a'.repeat(32);
const HEAD = '{"format":"sabrewing-cookies","version":1,"cookies":[';
const cookie = (name: string): string =>
  `{"name":"${name}","value":"b","domain":"127.0.0.1","path":"/","expires":4000000000000,"hostOnly":true,"secure":false,"httpOnly":false}`;

/** Makes two calls with a jar in a file, which has this text at first, and then reads the file with a new jar. */
async function useJar(text: string, setCookie: string): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'sabrewing-fuzz-'));
  try {
    const file = join(folder, 'cookies.json');
    await writeFile(file, text);
    const transport = async (): Promise<HttpResponse> =>
      new HttpResponse(200, { headers: { 'Set-Cookie': setCookie } });
    const client = createClient({ baseUrl: 'http://127.0.0.1', cookies: createCookieJar({ file }), transport });
    await client.get('a');
    await client.get('a');
    await assert.doesNotReject(createCookieJar({ file }).list());
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** Files that people edit. */
export const fileTargets: Target[] = [
  {
    name: 'htpasswd',
    samples: [`# users\r\nada:${SHA}\nbob:$apr1$salt$${'a'.repeat(22)}:note\n`],
    shapes: [
      ['', `u§:${SHA}\n`],
      ['a', ' ', ':b'],
    ],
    run: async (text) => assert.equal(await createPasswordVerifier(parseHtpasswd(text))('bob', 'wrong'), false),
    isRefusal: (error) => error instanceof DavSetupError,
  },
  {
    name: 'htdigest',
    samples: [`# users\r\nada:r:${MD5}\nada:r:${MD5}${MD5}:SHA-512-256\n`],
    shapes: [
      ['', `u§:r:${MD5}\n`],
      ['a', ':', MD5],
    ],
    run: (text) => htdigestOptions(parseHtdigest(Buffer.from(text))),
    isRefusal: isDigestAuthError,
  },
  {
    name: 'the cookie file',
    samples: [`${HEAD}${cookie('a')}]}`],
    shapes: [
      [HEAD, `${cookie('a§')},`, `${cookie('z')}]}`],
      ['', '['],
    ],
    run: (text) => useJar(text, 'c=d'),
    isRefusal: (error) => isConfigError(error) && error.code === 'COOKIE_FILE',
  },
  {
    name: 'Set-Cookie',
    samples: ['a=b; Max-Age=50; Path=/; HttpOnly', 'a="b"; Expires=Sun, 06 Nov 2094 08:49:37 GMT; Domain=127.0.0.1'],
    shapes: [
      ['a=b', '; c'],
      ['a=b; Path=', '/'],
      ['a=b; Expires=', '1 '],
    ],
    run: (text) => useJar('', asHeader(text)),
  },
];
