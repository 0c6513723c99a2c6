import { once } from 'node:events';
import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { Agent, get } from 'node:http';
import { join } from 'node:path';
import { digestAuthorization } from '@sabrewing/digest-auth';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { serving, workFolder } from '../command.test-support.js';
import { halfUpload, hangUp } from './serve.test-support.js';

const SHA = '{SHA}W6ph5Mm5Pz8GgiULbPgzG37mj9g=';
const LOCK = '<lockinfo xmlns="DAV:"><lockscope><exclusive/></lockscope><locktype><write/></locktype></lockinfo>';

async function share(config, args = [], files = {}) {
  const cwd = workFolder({ c: config, 'share/': '', ...files });
  const server = await serving(cwd, ['--config', 'c', '--quiet', '--no-fsync', ...args]);
  const reload = (text) => {
    if (text !== undefined) writeFileSync(join(cwd, 'c'), text);
    return hangUp(server);
  };
  const put = (login, path = 'f', body = 'x') => server.status('PUT', path, { login, body });
  return { ...server, cwd, reload, put };
}

describe.runIf(process.platform !== 'win32')('SIGHUP', () => {
  test('changes logins and rules, also on an open connection, and cuts no transfer', async () => {
    const { url, cwd, reload, put, status } = await share('users: { ada: a, bob: b }');
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());
    const asBob = async () => {
      const request = get(url, { agent, auth: 'bob:b' });
      const [response] = await once(request, 'response');
      await response.toArray();
      return [response.statusCode, request.reusedSocket];
    };
    expect(await asBob()).toEqual([200, false]);
    const upload = await halfUpload(url, { auth: 'ada:a' });

    const rules = 'rules: [{ path: /, access: read }, { path: /, users: [cy], access: write }]';
    const said = await reload(`users: { ada: a, cy: c, bot: { token: t } }\n${rules}`);
    expect(said).toContain('Users ada, bot: read only\nUser cy: read and write\n');
    expect(await asBob()).toEqual([401, true]);
    expect([await put('ada:a', 'g'), await put('cy:c', 'g')]).toEqual([403, 201]);
    expect(await status('GET', 'g', { headers: { authorization: 'Bearer t' } })).toBe(200);
    expect((await once(upload.end('w!'), 'response'))[0].resume().statusCode).toBe(201);
    expect(readFileSync(join(cwd, 'share/f'), 'utf8')).toBe('new!');
  });

  test('follows drop boxes, hidden names and askLogin, and does not take a lost `hide` for a lifted one', async () => {
    const rules = 'rules: [{ path: /, access: read }, { path: /inbox, access: add }]';
    const base = `users: { ada: a }\nanonymous: write\n${rules}`;
    const files = { 'share/inbox/': '', 'share/a.key': 'secret' };
    const { reload, put, status } = await share(`${base}\nhide: ["*.key"]\naskLogin: always`, [], files);
    const look = async () => [await status('GET', 'a.key', { login: 'ada:a' }), await status('OPTIONS', '')];
    expect([await put('ada:a', 'inbox/f'), await put('ada:a', 'inbox/f'), await look()]).toEqual([
      201,
      403,
      [403, 401],
    ]);
    expect([await reload(base), await look()]).toEqual([expect.stringContaining('"hide" is gone'), [403, 401]]);
    expect(await reload(`${base}\nhide: ["[a]"]`)).toMatch(/Not reloaded.*The pattern/);
    expect([await reload(`${base}\nhide: []`), await look()]).toEqual([
      expect.stringContaining('add only in /inbox'),
      [200, 200],
    ]);
  });

  test('closes a share that was open, and can make it read-only and writable again', async () => {
    const { reload, put } = await share('');
    expect([await reload(), await put()]).toEqual([expect.stringContaining('Reloaded'), 201]);
    await reload('users: { ada: a }\nreadOnly: true');
    expect([await put(), await put('ada:a')]).toEqual([401, 403]);
    expect(await reload('users: { ada: a }')).toContain('"readOnly" is gone');
    await reload('users: { ada: a }\nreadOnly: false');
    expect(await put('ada:a')).toBe(204);
  });

  test('keeps the old settings, and says why, where the file is bad or may be half written', async () => {
    const [users, homes, rules] = ['users: { ada: a }\n', 'homes: true\n', 'rules: [{ path: /, access: read }]\n'];
    const server = await share(users + homes + rules);
    const { reload, put, status, cwd } = server;
    for (const [text, why] of [
      ['', 'is empty'],
      ['# users:', 'is empty'],
      [`${users}${homes}rules: [{ path: /, acc`, 'line 3'],
      [users + homes, '"rules" is gone'],
      [users + rules, 'homes are gone'],
      [`homes: false\n${rules}`, 'No login is left'],
      [`${users}${homes}${rules}htpasswd: missing`, 'it does not exist'],
      [`users: { ada: b }\n${homes}${rules}cors: { origins: ['*'], credentials: true }`, 'origin'],
      [`${users}homes: false\nrules: [{ path: /, access: write }]\nfolder: public`, '"folder" names other files'],
    ]) {
      expect(await reload(text), text).toMatch(new RegExp(`Not reloaded: .*${why}.*from before stay in force`));
      expect([await put(), await put('ada:a'), await status('GET', '', { login: 'ada:a' })]).toEqual([401, 403, 200]);
    }
    rmSync(join(cwd, 'c'));
    expect(await reload()).toContain('it does not exist');
    await reload(`${users}homes: false\nrules: [{ path: /, access: write }]`);
    expect([await put('ada:a'), readFileSync(join(cwd, 'share/f'), 'utf8')]).toEqual([201, 'x']);
  });

  test('keeps flags winning, and names what needs a restart', async () => {
    const { reload, put, status } = await share('users: { bob: b }', ['--user', 'ada:flag', '--read-only']);
    const said = await reload('users: { ada: file }\nreadOnly: false\nport: 1\nprefix: /dav\ntimeouts: { idle: 1s }');
    expect(said).toContain('These changes need a restart: prefix, timeouts\n');
    expect([await put('ada:flag'), await put('ada:file'), await put('bob:b')]).toEqual([403, 401, 401]);
    expect(await status('GET', '', { login: 'ada:flag' })).toBe(200);
    expect(await reload('users: { bob: b }')).not.toContain('restart');
  });

  test('keeps locks, temporary files and the count of failed logins', async () => {
    const config = 'users: { ada: a, bob: b }\ntemporaryFiles: true\n';
    const { reload, put, send, status } = await share(config);
    const token = (await send('LOCK', 'f', { login: 'ada:a', body: LOCK })).headers.get('lock-token');
    await put('ada:a', '._f');
    for (let guess = 0; guess < 9; guess++) await put('bob:wrong');
    await reload(`${config}anonymous: read`);
    expect([await put('bob:wrong'), await put('bob:b'), await status('GET', ''), await put()]).toEqual([
      401, 429, 200, 401,
    ]);
    expect([
      await put('ada:a'),
      await status('PUT', 'f', { login: 'ada:a', headers: { if: `(${token})` } }),
      await status('GET', '._f', { login: 'ada:a' }),
    ]).toEqual([423, 204, 200]);
  });

  test('keeps a Digest session, and still refuses a replay', async () => {
    const { url, reload, send, status } = await share('users: { ada: a }\nauth: digest');
    const challenge = (await send('GET', '')).headers.get('www-authenticate');
    const login = { challenge, username: 'ada', password: 'a', method: 'GET', url };
    const use = (count) => status('GET', '', { headers: { authorization: digestAuthorization({ ...login, count }) } });
    expect(await use(1)).toBe(200);
    await reload('users: { ada: a, bob: b }\nauth: digest');
    expect([await use(2), await use(1)]).toEqual([200, 401]);
  });

  test('takes another password file, but none that the share would serve', async () => {
    const files = { 'share/first': `ada:${SHA}`, 'share/second': `bob:${SHA}`, outside: `cy:${SHA}` };
    const { cwd, reload, put } = await share('htpasswd: share/first', [], files);
    symlinkSync(join(cwd, 'share/second'), join(cwd, 'in'));
    symlinkSync(join(cwd, 'outside'), join(cwd, 'share/out'));
    expect(await reload()).toContain('Reloaded');
    for (const file of ['share/second', 'in', 'share/out'])
      expect(await reload(`htpasswd: ${file}`)).toMatch(/Not reloaded: .* lies in the share/);
    await reload('htpasswd: outside');
    expect([await put('ada:password'), await put('bob:password'), await put('cy:password')]).toEqual([401, 401, 201]);
  });

  test('keeps the JSON log valid', async () => {
    const { child, printed } = await serving(workFolder(), ['--log', 'json']);
    child.kill('SIGHUP');
    const access = ['Anyone who can connect, with no login: read and write'];
    await vi.waitFor(() => {
      const [first, ...rest] = printed.stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
      expect([Object.keys(first), rest]).toEqual([
        ['serving', 'url'],
        [{ access }, { reloaded: true, needsRestart: [] }, { access }],
      ]);
    }, 10_000);
  });
});
