import { readFileSync, writeFileSync } from 'node:fs';
import { HttpResponse } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import { expect, onTestFinished, test } from 'vitest';
import { run } from '../programs.js';
import { served, workspace } from './share.test-support.js';

const UPLOAD = `
import sys, urllib.error, urllib.request as web
try:
    web.build_opener(web.ProxyHandler({})).open(web.Request(sys.argv[1], bytes(30_000_000), method='PUT'))
except urllib.error.HTTPError as refusal:
    print(refusal.code)
`;

test("Python's urllib, which reads only after sending, hears that an upload is past the quota", async () => {
  const space = workspace();
  writeFileSync(space.at('config.yaml'), 'quota: 1M');
  const { url } = await served(space, ['--config', 'config.yaml']);
  expect(await run('python3', ['-c', UPLOAD, `${url}/big`])).toMatchObject({ stdout: '507\n', stderr: '' });
});

test('curl trusts a renewed certificate, and is still asked for its own', async () => {
  const { cwd, at } = workspace();
  async function make(name) {
    const subject = `-subj /CN=${name} -addext subjectAltName=IP:127.0.0.1`;
    const command = `req -x509 -newkey ed25519 -nodes -keyout ${name}.key -out ${name}.pem ${subject}`;
    expect((await run('openssl', command.split(' '), { cwd })).code).toBe(0);
    return { cert: readFileSync(at(`${name}.pem`)), key: readFileSync(at(`${name}.key`)) };
  }
  const [old, renewed, client] = await Promise.all(['old', 'new', 'client'].map(make));
  const tls = { ...old, ca: client.cert, requestCert: true };
  const server = await serve(async () => new HttpResponse(200, { body: 'in' }), { tls });
  onTestFinished(() => server.close());
  const login = ['--cert', 'client.pem', '--key', 'client.key'];
  const curl = async (trusted, ...flags) =>
    (await run('curl', ['-s', '--noproxy', '*', '--cacert', trusted, ...flags, server.url], { cwd })).stdout;

  expect(() => server.renewCertificate({ cert: renewed.cert })).toThrow();
  expect(await curl('old.pem', ...login)).toBe('in');
  server.renewCertificate(renewed);
  expect([await curl('new.pem', ...login), await curl('old.pem', ...login), await curl('new.pem')]).toEqual([
    'in',
    '',
    '',
  ]);
});
