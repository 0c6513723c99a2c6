import assert from 'node:assert/strict';
import { createReadStream, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { createClient } from '@sabrewing/client';
import { HttpResponse } from '@sabrewing/http-messages';
import FormData from 'form-data';
import { served } from './server.mjs';

const LARGE = 'node_modules/undici/lib/web/fetch/index.js';

async function setUp(t) {
  const baseUrl = await served(t, async (request) => {
    if (request.path === 'moved') return new HttpResponse(307, { headers: { Location: '/' } });
    const form = await request.form();
    const file = form.get('file');
    return HttpResponse.json([form.get('title'), file.name, await file.text(), request.headers.has('content-length')]);
  });
  return createClient({ baseUrl, timeout: 20_000 });
}

function formWith(content, options = {}) {
  const form = new FormData();
  form.append('title', 'Grüße');
  form.append('file', content, { filename: 'a.txt', ...options });
  return form;
}

test('a form in memory has a length and can be sent again, with its own headers or without', async (t) => {
  const client = await setUp(t);
  const form = formWith(Buffer.from('text'));
  for (const options of [{ body: form, headers: form.getHeaders() }, { body: form }, { multipart: form }]) {
    assert.deepEqual(await (await client.post('moved', options)).json(), ['Grüße', 'a.txt', 'text', true]);
  }
  for (const option of ['json', 'form'])
    await assert.rejects(client.post('', { [option]: form }), /as multipart or body/);
});

test('a form with a file streams once, and is an error the second time', async (t) => {
  const client = await setUp(t);
  const bytes = readFileSync(LARGE);
  for (const knownLength of [undefined, bytes.length]) {
    const multipart = formWith(createReadStream(LARGE), { knownLength });
    const expected = ['Grüße', 'a.txt', String(bytes), knownLength !== undefined];
    assert.deepEqual(await (await client.post('', { multipart })).json(), expected);
    await assert.rejects(client.post('', { multipart }), { code: 'BODY_USED' });
  }
});

test('a file that cannot be read fails the call', async (t) => {
  const client = await setUp(t);
  await assert.rejects(client.post('', { body: formWith(createReadStream('missing')) }), { code: 'ENOENT' });
});
