import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Octokit } from '@octokit/core';
import { createClient } from '@sabrewing/client';
import { HttpResponse } from '@sabrewing/http-messages';
import OpenAI, { toFile } from 'openai';
import createApi from 'openapi-fetch';
import { served } from './server.mjs';

const retry = { baseDelay: 0 };

test('Octokit gets retries and the cache, and makes its own errors', async (t) => {
  const seen = [];
  const baseUrl = await served(t, async ({ path, headers }) => {
    if (seen.push(headers.get('authorization')) === 1) return new HttpResponse(502);
    if (path !== 'repos/ada/engine') return HttpResponse.json({ message: 'Not Found' }, { status: 404 });
    return HttpResponse.json({ id: 7 }, { headers: { 'Cache-Control': 'private, max-age=60' } });
  });
  const { fetch } = createClient({ retry, cache: true });
  const octokit = new Octokit({ baseUrl, auth: 'secret', request: { fetch } });
  const get = (repo) => octokit.request('GET /repos/{owner}/{repo}', { owner: 'ada', repo });
  for (const _ of [1, 2]) {
    const { data, url } = await get('engine');
    assert.deepEqual([data, url], [{ id: 7 }, `${baseUrl}/repos/ada/engine`]);
  }
  assert.deepEqual(seen, ['token secret', 'token secret']);
  await assert.rejects(get('none'), { name: 'HttpError', status: 404, message: 'Not Found' });
});

test("openapi-fetch's Request is sent with its length, sent again, and given the login", async (t) => {
  let count = 0;
  const baseUrl = await served(t, async (request) => {
    const seen = [
      request.target,
      request.headers.get('content-length'),
      request.cookies.get('s'),
      await request.json(),
    ];
    if (++count === 1) return new HttpResponse(503, { headers: { 'Set-Cookie': 's=1' } });
    return HttpResponse.json(seen, { status: count === 2 ? 200 : 422 });
  });
  const api = createApi({ baseUrl, fetch: createClient({ retry, cookies: true }).fetch });
  const put = () => api.PUT('/pets/{id}', { params: { path: { id: 7 }, query: { a: 1 } }, body: { b: 2 } });
  const expected = ['/pets/7?a=1', '7', '1', { b: 2 }];
  assert.deepEqual((await put()).data, expected);
  assert.deepEqual((await put()).error, expected);
});

test("OpenAI's SDK reads events as they come, stops the stream, uploads a file and times out", async (t) => {
  const heard = [];
  let onHeard;
  let onGone;
  const gone = new Promise((resolve) => (onGone = resolve));
  async function* events() {
    for (const content of ['a', 'b', 'c']) {
      // The next one is held back until the SDK has handed this one out.
      const waiting = new Promise((resolve) => (onHeard = resolve));
      yield `data: ${JSON.stringify({ choices: [{ delta: { content } }] })}\n\n`;
      await waiting;
    }
  }
  const baseURL = await served(t, async (request) => {
    if (request.path === 'models') return new Promise(() => {});
    if (request.path === 'files') return HttpResponse.json({ id: await (await request.form()).get('file').text() });
    request.signal.addEventListener('abort', onGone);
    return new HttpResponse(200, { headers: { 'Content-Type': 'text/event-stream' }, body: events() });
  });
  const openai = new OpenAI({ baseURL, apiKey: 'secret', maxRetries: 0, fetch: createClient().fetch });
  for await (const { choices } of await openai.chat.completions.create({ model: 'm', messages: [], stream: true })) {
    if (heard.push(choices[0].delta.content) === 2) break;
    onHeard();
  }
  await gone;
  assert.deepEqual(heard, ['a', 'b']);
  const file = await toFile(Buffer.from('lines'), 'a.jsonl');
  assert.equal((await openai.files.create({ file, purpose: 'batch' })).id, 'lines');
  await assert.rejects(openai.models.list({ timeout: 100 }), OpenAI.APIConnectionTimeoutError);
});
