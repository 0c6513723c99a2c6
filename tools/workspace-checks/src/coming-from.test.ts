import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { HttpResponse } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import ts from 'typescript';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from './packages.js';
import { readPages } from './pages.js';

const { samples } = readPages().find(({ path }) => path === 'docs/coming-from-axios-got-ky.md');

async function api(request) {
  if (request.headers.get('authorization') !== 'Bearer secret') return new HttpResponse(401);
  const asked = `${request.method} ${request.target}`;
  if (asked === 'GET /v1/users?page=2') return HttpResponse.json([{ name: 'Ada' }]);
  if (asked === 'POST /v1/users' && (await request.json()).name === 'Grace') {
    return new HttpResponse(201, { headers: { Location: '/v1/users/8' } });
  }
  if (asked === 'POST /v1/photos' && request.headers.has('x-request-id')) {
    return new HttpResponse(200, { body: `got ${(await request.form()).get('photo').name}` });
  }
  return new HttpResponse(404, { body: `no user ${request.segments.at(-1)}` });
}

test.each(samples)('the example at line $line prints what its comments say', async ({ code }) => {
  const server = await serve(api, { host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());
  const source = ts.transpile(code.replaceAll('https://api.example.org', server.url), {
    target: 'es2022',
    module: 'esnext',
  });
  const cwd = join(ROOT, 'packages/client');
  const printed = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', source], { cwd });
  const promised = Array.from(code.matchAll(/console\.log.*; \/\/ (.*)/g), ([, line]) => `${line}\n`);
  expect(promised).not.toEqual([]);
  expect(printed).toEqual({ stdout: promised.join(''), stderr: '' });
});
